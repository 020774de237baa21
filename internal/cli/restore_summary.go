package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/plaintext"
)

func (s Streams) printRestorePlan(r backup.Restore) {
	saved := r.From
	s.sayf("The backup holds the list %q as it was on %s.", saved.Name, saved.Time.UTC().Format("2006-01-02 at 15:04:05 UTC"))
	if r.IsFromElsewhere() {
		s.warnf("Warning: the backup is from %s, but MARKETPLACE_ENDPOINT is %s.", printable(saved.Endpoint), r.Endpoint)
	}
	if saved.Masked {
		s.warnf(`Warning: the list held the password, which the backup has as "***". That is what goes back.`)
	}
	if len(saved.Rows) == 0 && !saved.HasChecksum {
		s.warnf("Warning: the backup has no rows, and no checksum to show that it never had any. If the list was not empty, use another backup.")
	}
	var blank []string
	for _, row := range saved.RowsWithoutColumns() {
		blank = append(blank, fmt.Sprintf("row %s %q", row.Feed, row.Keys+row.Pattern))
	}
	s.saySection("These rows have no columns in the backup, so they cannot go back:", blank)

	var kept []string
	for _, setting := range saved.Settings.Differing(r.Settings) {
		kept = append(kept, fmt.Sprintf("%s is %q, and was %q", manifest.FieldOf(setting), r.Settings[setting], saved.Settings[setting]))
	}
	s.saySection("These settings have changed since, and stay as they are:", kept)
	s.saySection("These series publish a column twice, and did not then. To mend that, do this in the web interface:", stringsOf(r.Doubled))

	heading, lines := "The list lacks this, which will be added:", slices.Concat(rowLines(r.Rows), attachmentLines(r.Attachments))
	switch isCopy := r.Name != saved.Name; {
	case isCopy && r.List:
		heading = fmt.Sprintf("The list %q will be made, with:", r.Name)
	case isCopy:
		heading = fmt.Sprintf("The list %q exists already. It lacks this, which will be added:", r.Name)
	case r.List:
		heading = "The list is gone. It will be made again, with:"
	}
	const unknown = "The backup does not know these settings, because the server left them out."
	if r.List {
		s.saySection(heading, slices.Concat(settingLines(saved.Settings), lines))
		s.saySection(unknown+" They will get the usual values:", settingLines(r.Guessed))
	} else {
		s.saySection(unknown+" They stay as they are:", settingNames(r.Unknown))
		s.saySection(heading, lines)
	}
}

// printRestoreResult returns an error if anything is left for a person to do.
func (s Streams) printRestoreResult(r backup.Restore, result publisher.RestoreResult) error {
	s.saySection("These settings were guessed. Set them in the web interface if the list had others:", settingLines(result.Guessed))
	s.saySection("These series now publish a column twice. To mend that, do this in the web interface:", stringsOf(result.Duplicates))
	s.saySection("Someone added rows while the mappings were sent, which can overwrite them. Add again any that the list lacks:", stringsOf(result.AddedMeanwhile))
	for _, repeated := range result.Repeated {
		s.warnf("\nWarning: %s To compare the list with the backup then, run this command again.", printable(repeated.String()))
	}
	if result.BackupFile != "" {
		s.sayf("\nThe list was first saved as %s", printable(result.BackupFile))
	}
	if !result.IsAllBack() {
		return s.printWhatIsLeft(r, result)
	}

	holds := "all the rows and mappings of the backup"
	switch hasBlankRows := len(r.From.RowsWithoutColumns()) > 0; {
	case hasBlankRows && !r.From.HasChecksum:
		return fmt.Errorf("the list %q holds the rest, but the backup may be damaged: it has no checksum, and a row has no columns. If that row had some, restore another backup too", r.Name)
	case hasBlankRows:
		holds = "all the other rows and mappings of the backup"
	case len(r.From.Rows) == 0:
		holds = "all that the backup does, which is no rows"
	}
	if !r.CanBeSent() {
		s.sayf("\nThere is nothing to restore. The list holds %s.", holds)
		return nil
	}
	if result.OK() {
		s.sayf("\nRestored %q. It holds %s.", r.Name, holds)
	}
	// A removal that is in the sheet but not applied yet is no edit, so no pull takes it back.
	s.warnf(`If your repository has this list, run "marketplace pull --edits" to keep what came back. If "marketplace plan" then shows a restored row as going, write its line into the sheet again.`)
	s.warnf("If no repository has the list, bring it in with: %s", plaintext.Command("marketplace adopt", r.Name))
	if !result.OK() {
		return fmt.Errorf("the list %q has its rows and mappings back, but may not be as it was. Go through the lines above", r.Name)
	}
	return nil
}

func (s Streams) printWhatIsLeft(r backup.Restore, result publisher.RestoreResult) error {
	left, heading := result.Left, "This did not come back. Enter it by hand in the web interface:"
	lines := slices.Concat(settingLines(result.Settings), rowLines(left.Rows), attachmentLines(left.Attachments))
	if left.List {
		lines = slices.Concat([]string{fmt.Sprintf("the list %q", r.Name)}, settingLines(r.From.Settings), lines)
	}
	if mayArriveLate(result) {
		heading = "This is not known to be back, and may still arrive. In a few minutes, run the command again. If it is still missing then, enter it by hand in the web interface:"
	}
	s.saySection(heading, lines)
	s.saySection("These rows are in the list without their fields. Enter the fields by hand in the web interface:", rowLines(left.Fields))

	s.warnf("")
	for _, failure := range result.Failed[:min(len(result.Failed), mostLines)] {
		s.warnf("%s", printable(fmt.Sprintf("%s: %v", failure.Series, failure.Err)))
	}
	if slices.ContainsFunc(result.Failed, mayNameWhatIsGone) {
		s.warnf(`A row whose feed, key or column is gone may be refused in the web interface too. Then do without it: "marketplace pull --edits" takes it out of a sheet.`)
	}
	if result.Err != nil {
		return fmt.Errorf("the restore of %q stopped early: %w", r.Name, result.Err)
	}
	if result.AttachmentsErr != nil {
		s.warnf("%s", explainAttachmentsError(result.AttachmentsErr))
	}
	return fmt.Errorf("the list %q still lacks a part of the backup. Go through the lines above", r.Name)
}

// mayArriveLate reports whether entering at once what is left could put it there twice.
func mayArriveLate(result publisher.RestoreResult) bool {
	isDropped := func(failure reconcile.RowError) bool { return errors.Is(failure.Err, reconcile.ErrDropped) }
	return result.Err != nil || slices.ContainsFunc(result.Failed, isDropped) ||
		errors.Is(result.AttachmentsErr, reconcile.ErrNoEffect) || mpclient.IsUnclear(result.AttachmentsErr)
}

func mayNameWhatIsGone(failure reconcile.RowError) bool {
	_, lacksFeed := errors.AsType[*catalog.UnknownFeedError](failure.Err)
	return lacksFeed || errors.Is(failure.Err, reconcile.ErrRejected) || errors.Is(failure.Err, reconcile.ErrDropped)
}

func explainAttachmentsError(err error) string {
	switch unserved, isUnserved := errors.AsType[*publisher.UnservedSettingsError](err); {
	case isUnserved:
		return fmt.Sprintf("The mappings were not sent, because that could reset what the server leaves out of its answers: %s.", strings.Join(settingNames(unserved.Settings), ", "))
	case errors.Is(err, mpclient.ErrNoRoute):
		return `The mappings were not sent, because --update-list is "none".`
	case errors.Is(err, publisher.ErrNoBackup):
		return fmt.Sprintf("The mappings were not sent: %v\nMend that or unset %s, and run the command again.", err, backup.FolderVariable)
	case publisher.IsUnsupported(err):
		return fmt.Sprintf("The mappings did not go back: %v\nThe API guide documents no route for them. If you learn the real one, give it with --update-list.", err)
	}
	return fmt.Sprintf("The mappings did not go back: %v%s", err, signin.NextStep(err))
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
		lines = append(lines, fmt.Sprintf("%s %q", manifest.FieldOf(setting), value))
	}
	slices.Sort(lines)
	return lines
}

func settingNames(settings []series.Setting) (names []string) {
	for _, setting := range settings {
		names = append(names, manifest.FieldOf(setting))
	}
	return names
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
