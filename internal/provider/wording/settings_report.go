package wording

import (
	"errors"
	"fmt"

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

// ReportSettingsConflict names both values of each setting that was edited since the plan.
func ReportSettingsConflict(diags *diag.Diagnostics, list string, conflict *publisher.SettingsConflictError) {
	diags.AddError(fmt.Sprintf("Someone has edited settings of the list %q that this plan changes", list), Paragraphs(
		"Nothing was changed in the list, so the edit stays:",
		Bullets(conflict.Conflicts, len(conflict.Conflicts), func(c publisher.SettingConflict) string {
			spell := func(text string) string {
				if c.Setting == series.Delimiter {
					text, _ = series.DelimiterName(text)
				}
				return text
			}
			return fmt.Sprintf("%s: the plan changes %q to %q, but the server now has %q", SettingAttributes[c.Setting], spell(c.PlannedFrom), spell(c.Wanted), spell(c.Found))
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
			`To avoid this, set routes.update_list = "none" and change settings in the web interface.`))
	}
	if _, isLoss := errors.AsType[*publisher.LossError](result.Err); result.Err != nil && !isLoss {
		diags.AddWarning(fmt.Sprintf("The mappings of the list %q were not checked", list), Paragraphs(
			"The settings were changed, but it is not known whether the list still has its mappings. Check that in the web interface.", Explain(result.Err), NameBackup(backupFile)))
	}
	if result.Unconfirmed {
		diags.AddWarning(fmt.Sprintf("The new settings of the list %q could not be read back", list),
			"The server accepted the change, but leaves these settings out of its answers. Check them in the web interface.")
	}
	if len(result.LeftOut) > 0 {
		diags.AddWarning(fmt.Sprintf("Some settings of the list %q may have been reset", list), Paragraphs(
			"A change of settings sends the whole list back. The server leaves these out of its answers and the configuration does not give them, so they could not be sent:",
			Bullets(result.LeftOut, len(result.LeftOut), func(setting series.Setting) string { return SettingAttributes[setting] }),
			"Check them in the web interface, and give their values in lists.yaml or in the resource, so that later changes keep them."))
	}
	if len(result.AddedMeanwhile) > 0 {
		diags.AddWarning(fmt.Sprintf("Someone added rows to the list %q while its settings changed", list), Paragraphs(
			"A change of settings sends the whole list back, so it can overwrite a row that was added a moment before. "+
				"Check that the list holds the rows that the audit log mentions, and add them again if it does not:",
			Bullets(result.AddedMeanwhile, MaxDiagnostics, mpclient.AuditEntry.String)))
	}
}
