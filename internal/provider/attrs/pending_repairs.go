package attrs

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/listdefault"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/provider/tfvalue"
)

// PendingRepairsAttribute makes a plan of what private state alone would not: every
// plan sets it to null, which is a change only where a journal is waiting.
func PendingRepairsAttribute() schema.ListAttribute {
	return schema.ListAttribute{
		MarkdownDescription: "Normally null. If a failed apply has removed rows or columns that were meant to stay, this holds the ids of those series. " +
			"The next plan then shows a change, and its apply puts back what they lack, including any fields that were set in the web interface.",
		ElementType: types.StringType,
		Computed:    true,
		Default:     listdefault.StaticValue(NoPendingRepairs()),
	}
}

// NoPendingRepairs is the usual value of pending_repairs.
func NoPendingRepairs() types.List { return types.ListNull(types.StringType) }

// PendingRepairs is the value of pending_repairs for a journal.
func PendingRepairs(list string, journal reconcile.Journal) types.List {
	if journal.IsEmpty() {
		return NoPendingRepairs()
	}
	var ids []string
	for _, name := range journal.Pending() {
		ids = append(ids, name.ID(list))
	}
	slices.Sort(ids)
	return tfvalue.StringList(ids)
}
