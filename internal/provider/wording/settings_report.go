package wording

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

// SettingAttributes names each setting as the schema does.
var SettingAttributes = map[series.Setting]string{
	series.Description:  "description",
	series.Format:       "format",
	series.Delimiter:    "delimiter",
	series.Header:       "header",
	series.DateFormat:   "date_format",
	series.NumberFormat: "number_format",
}

// SettingSteps says how to change settings by hand. The server leaves the unshown
// ones out of its answers.
func SettingSteps(changed series.Settings, unshown []series.Setting) string {
	return Bullets(slices.Sorted(maps.Keys(changed)), len(changed), func(setting series.Setting) string {
		step := fmt.Sprintf("set %s to %q", SettingAttributes[setting], changed[setting])
		if slices.Contains(unshown, setting) {
			step += ", and take it out of lists.yaml or the resource, as the server does not show it to a plan"
		}
		return step
	})
}

// WarnUnshownSettings tells a plan which settings its change of others may overwrite.
func WarnUnshownSettings(diags *diag.Diagnostics, list string, unshown []series.Setting, known series.Settings) {
	if len(unshown) == 0 {
		return
	}
	diags.AddWarning(fmt.Sprintf("The apply may overwrite settings of the list %q that the server does not show", list), Paragraphs(
		"A change of settings sends the whole list back. The server leaves these out of its answers, so an edit to them cannot be seen:",
		Bullets(unshown, len(unshown), func(setting series.Setting) string {
			if value, isKnown := known[setting]; isKnown {
				return fmt.Sprintf("%s will be sent as %q", SettingAttributes[setting], value)
			}
			return SettingAttributes[setting] + " will be left out, which may reset it"
		}),
		"Before you apply, look at them in the web interface, and write the values that should stay into lists.yaml or the resource."))
}

// ReportRefusedSettings is for a new list that the server has given other settings.
func ReportRefusedSettings(diags *diag.Diagnostics, list string, wanted, made series.Settings) {
	differing := wanted.Differing(made)
	diags.AddError(fmt.Sprintf("The server made the list %q with other settings", list), Paragraphs(
		Bullets(differing, len(differing), func(setting series.Setting) string {
			return fmt.Sprintf("%s is %q instead of %q", SettingAttributes[setting], spelled(setting, made[setting]), wanted[setting])
		}),
		"It may not accept these values. Write the server's, or others, into the list's entry in lists.yaml or into its resource."))
}

// spelled gives a setting's value as a configuration would.
func spelled(setting series.Setting, text string) string {
	if setting == series.Delimiter {
		text, _ = series.DelimiterName(text)
	}
	return text
}

// ReportSettingsConflict names both values of each setting that was edited since the plan.
func ReportSettingsConflict(diags *diag.Diagnostics, list string, conflict *publisher.SettingsConflictError) {
	diags.AddError(fmt.Sprintf("Someone has edited settings of the list %q that this plan changes", list), Paragraphs(
		"Nothing was changed in the list, so the edit stays:",
		Bullets(conflict.Conflicts, len(conflict.Conflicts), func(c publisher.SettingConflict) string {
			return fmt.Sprintf("%s: the plan changes %q to %q, but the server now has %q",
				SettingAttributes[c.Setting], spelled(c.Setting, c.PlannedFrom), spelled(c.Setting, c.Wanted), spelled(c.Setting, c.Found))
		}),
		"To keep the server's value, write it into the list's entry in lists.yaml, or into its resource, and apply again. "+
			"To overwrite it, plan again: marketplace plan gives the command, and a new terraform plan shows the change."))
}

// ReportSettings says what else came of a change of settings that was made.
func ReportSettings(diags *diag.Diagnostics, list string, result publisher.SettingsResult, backupFile string) {
	switch loss, isLoss := errors.AsType[*publisher.LossError](result.Err); {
	case isLoss:
		diags.AddError(fmt.Sprintf("Changing the settings of the list %q lost parts of it", list), ExplainLoss(loss, "update_list", backupFile))
	case len(result.Dropped) > 0:
		diags.AddWarning(fmt.Sprintf("Rows of the list %q were put back", list), Paragraphs(
			fmt.Sprintf("The server dropped %s when the settings changed. They are in the list again, with new identities.", words.Counted(len(result.Dropped), "row")),
			NameLostSeries(result.Dropped),
			unsafeRoute("update_list")))
	}
	if _, isLoss := errors.AsType[*publisher.LossError](result.Err); result.Err != nil && !isLoss {
		diags.AddWarning(fmt.Sprintf("The mappings of the list %q were not checked", list), Paragraphs(
			"The settings were changed, but it is not known whether the list still has its mappings. Check that in the web interface.", Explain(result.Err), NameBackup(backupFile)))
	}
	if result.Unconfirmed {
		diags.AddWarning(fmt.Sprintf("The new settings of the list %q could not be read back", list),
			"The server accepted the change, but leaves the changed settings out of its answers. Check them in the web interface.")
	}
	if len(result.LeftOut) > 0 {
		diags.AddWarning(fmt.Sprintf("Some settings of the list %q may have been reset", list), Paragraphs(
			"A change of settings sends the whole list back. The server leaves these out of its answers and the configuration does not give them, so they could not be sent:",
			Bullets(result.LeftOut, len(result.LeftOut), func(setting series.Setting) string { return SettingAttributes[setting] }),
			"Check them in the web interface, and give their values in lists.yaml or in the resource, so that later changes keep them."))
	}
	if len(result.AddedMeanwhile) > 0 {
		summary, ours := "Someone added rows to the list %q while its settings changed", ""
		if len(result.Dropped) > 0 {
			summary, ours = "Someone may have added rows to the list %q while its settings changed", "The audit log also mentions the rows that this apply put back. "
		}
		diags.AddWarning(fmt.Sprintf(summary, list), Paragraphs(
			"A change of settings sends the whole list back, so it can overwrite a row that was added a moment before. "+ours+
				"Check that the list holds the rows that the audit log mentions, and add them again if it does not:",
			Bullets(result.AddedMeanwhile, MaxDiagnostics, mpclient.AuditEntry.String)))
	}
}
