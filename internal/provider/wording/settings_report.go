package wording

import (
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
)

// ReportSettings says what else came of a change of settings that was made.
func ReportSettings(diags *diag.Diagnostics, list string, result publisher.SettingsResult, backupFile string) {
	switch loss, isLoss := errors.AsType[*publisher.LossError](result.Err); {
	case isLoss:
		diags.AddError(fmt.Sprintf("Changing the settings of the list %q lost parts of it", list), ExplainLoss(loss, "update_list", backupFile))
	case len(result.Dropped) > 0:
		diags.AddWarning(fmt.Sprintf("Rows of the list %q were put back", list), Paragraphs(
			fmt.Sprintf("The server dropped %s when the settings changed. They are in the list again, with new identities.", Counted(len(result.Dropped), "row")),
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
	if len(result.AddedMeanwhile) > 0 {
		diags.AddWarning(fmt.Sprintf("Someone added rows to the list %q while its settings changed", list), Paragraphs(
			"A change of settings sends the whole list back, so it can overwrite a row that was added a moment before. "+
				"Check that the list holds the rows that the audit log mentions, and add them again if it does not:",
			Bullets(result.AddedMeanwhile, MaxDiagnostics, mpclient.AuditEntry.String)))
	}
}
