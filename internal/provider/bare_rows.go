package provider

import (
	"context"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

// warnOfBareRows tells a plan that the series which it adds will lack what people have
// entered for all their neighbours, such as companyMdColumns.
func (d *providerData) warnOfBareRows(ctx context.Context, diags *diag.Diagnostics, list string, changes []series.Change) {
	added := map[string][]series.Series{}
	for _, change := range changes {
		if feed := series.Fold(change.Series.Feed); len(change.From) == 0 {
			added[feed] = append(added[feed], change.Series)
		}
	}
	if len(added) == 0 || !d.connected() || d.applying.Load() {
		return
	}
	snapshot, err := d.lists.Read(ctx, list)
	if err != nil {
		return
	}
	for _, feed := range slices.Sorted(maps.Keys(added)) {
		bare := slices.DeleteFunc(added[feed], func(s series.Series) bool { return len(snapshot.Find(s).Rows) > 0 })
		if len(bare) > 0 {
			wording.WarnBareRows(diags, list, bare[0].Feed, fieldsOfEveryRow(snapshot.Rows, feed), bare)
		}
	}
}

// fieldsOfEveryRow returns the unmanaged fields that all rows of a feed have, by its folded name.
func fieldsOfEveryRow(rows []series.Row, feed string) (fields []string) {
	var spelling string
	var inFeed bool
	for _, row := range rows {
		if row.Feed != spelling { // each new row resource comes here, and folding is slow
			spelling, inFeed = row.Feed, series.Fold(row.Feed) == feed
		}
		if !inFeed {
			continue
		}
		if fields == nil {
			fields = slices.Sorted(maps.Keys(row.Extra))
		}
		if fields = slices.DeleteFunc(fields, func(name string) bool { return row.Extra[name] == nil }); len(fields) == 0 {
			return nil
		}
	}
	return fields
}
