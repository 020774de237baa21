package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

func (s Streams) printRestorePlan(saved *backup.Backup, plan publisher.RestorePlan, endpoint string) {
	s.sayf("The backup holds the list %q as it was on %s.", saved.Name, saved.Time.UTC().Format("2006-01-02 at 15:04:05 UTC"))
	if !strings.EqualFold(saved.Endpoint, endpoint) {
		s.warnf("Warning: the backup is from %s, but MARKETPLACE_ENDPOINT is %s.", printable(saved.Endpoint), endpoint)
	}
	if saved.Masked {
		s.warnf(`Warning: the list held the password, which the backup has as "***". That is what goes back.`)
	}

	var kept []string
	for _, setting := range saved.Settings.Differing(plan.Settings) {
		kept = append(kept, fmt.Sprintf("%s is %q, and was %q", repository.FieldOf(setting), plan.Settings[setting], saved.Settings[setting]))
	}
	s.saySection("These settings have changed since, and stay as they are:", kept)

	heading, lines := "The list lacks this, which will be added:", slices.Concat(rowLines(plan.Rows), attachmentLines(plan.Attachments))
	if plan.List {
		heading, lines = "The list is gone. It will be made again, with:", slices.Concat(settingLines(saved.Settings.Over(publisher.DefaultSettings())), lines)
	}
	s.saySection(heading, lines)
}

// printRestoreResult returns an error unless all is back.
func (s Streams) printRestoreResult(saved *backup.Backup, plan publisher.RestorePlan, result publisher.RestoreResult, backupFile string) error {
	s.saySection("These series now publish a column twice. To mend that, do this in the web interface:", stringsOf(result.Duplicates))
	s.saySection("Someone added rows while the mappings were sent, which can overwrite them. See that the list holds them:", stringsOf(result.AddedMeanwhile))
	if backupFile != "" {
		s.sayf("\nThe list was first saved as %s", printable(backupFile))
	}
	switch {
	case result.OK() && plan.CanBeSent():
		s.sayf("\nRestored %q. It holds all the rows and mappings of the backup.", saved.Name)
		s.warnf("If Terraform manages this list, bring the configuration up to date before the next apply.")
		return nil
	case result.OK():
		s.sayf("\nThere is nothing to restore. The list holds all the rows and mappings of the backup.")
		return nil
	}

	left, heading := result.Left, "This did not come back. Enter it by hand in the web interface:"
	lines := slices.Concat(settingLines(result.Settings), rowLines(left.Rows), attachmentLines(left.Attachments))
	if left.List {
		lines = slices.Concat([]string{fmt.Sprintf("the list %q", saved.Name)}, settingLines(saved.Settings), lines)
	}
	if result.Err != nil {
		heading = "This is not known to be back. Run the command again, or enter it by hand in the web interface:"
	}
	s.saySection(heading, lines)
	s.saySection("These rows are in the list without their fields. Enter the fields by hand in the web interface:", rowLines(left.Fields))

	s.warnf("")
	for _, failure := range result.Failed[:min(len(result.Failed), mostLines)] {
		s.warnf("%s", printable(fmt.Sprintf("%s: %v", failure.Series, failure.Err)))
	}
	if result.Err != nil {
		return fmt.Errorf("the restore of %q stopped early: %w", saved.Name, result.Err)
	}
	if result.AttachmentsErr != nil {
		s.warnf("%s", explainAttachmentsError(result.AttachmentsErr))
	}
	return fmt.Errorf("the list %q still lacks a part of the backup. Enter that part by hand", saved.Name)
}

func explainAttachmentsError(err error) string {
	switch {
	case errors.Is(err, mpclient.ErrNoRoute):
		return `The mappings were not sent, because --update-list is "none".`
	case errors.Is(err, publisher.ErrNoBackup):
		return fmt.Sprintf("The mappings were not sent: %v\nMend that or unset %s, and run the command again.", err, backup.FolderVariable)
	case publisher.IsUnsupported(err):
		return fmt.Sprintf("The mappings did not go back: %v\nThe API guide documents no route for them. If you learn the real one, give it with --update-list.", err)
	}
	return fmt.Sprintf("The mappings did not go back: %v%s", err, nextStep(err))
}

// saySection cuts nothing, as the reader is to approve or type in each line.
func (s Streams) saySection(heading string, lines []string) {
	if len(lines) > 0 {
		s.sayf("\n%s", heading)
	}
	for _, line := range lines {
		s.sayf("  %s", printable(line))
	}
}

func stringsOf[T fmt.Stringer](items []T) (lines []string) {
	for _, item := range items {
		lines = append(lines, item.String())
	}
	return lines
}

func rowLines(records []reconcile.Record) (lines []string) {
	for _, record := range records {
		lines = append(lines, "row "+record.String())
	}
	return lines
}

func settingLines(settings series.Settings) (lines []string) {
	for setting, value := range settings {
		lines = append(lines, fmt.Sprintf("%s %q", repository.FieldOf(setting), value))
	}
	slices.Sort(lines)
	return lines
}

func attachmentLines(attachments map[string][]string) (lines []string) {
	for _, field := range slices.Sorted(maps.Keys(attachments)) {
		name := field
		if known, ok := map[string]string{"mappings": "mapping", "pubCols": "output column"}[field]; ok {
			name = known
		}
		for _, item := range attachments[field] {
			lines = append(lines, name+" "+item)
		}
	}
	return lines
}
