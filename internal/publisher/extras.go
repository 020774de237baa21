package publisher

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// extra is the fields of a row that we do not manage and must not lose, such as
// companyMdColumns.
type extra = map[string]json.RawMessage

// bareColumns returns the columns of a row that lack their unmanaged fields.
func (t *task) bareColumns(row mpclient.Row) series.Columns {
	return series.ParseColumns(row.Columns).Filter(func(column string) bool {
		for name, raw := range t.extras[series.Fold(column)] {
			// Other fields may be the server's own, such as a time of creation.
			if got, ok := row.Extra[name]; !ok || name == "companyMdColumns" && !bytes.Equal(got, raw) {
				return true
			}
		}
		return false
	})
}

// checkExtras fails when a row holds a needed column without its unmanaged fields.
func (t *task) checkExtras(group Group, need series.Columns) error {
	var bare, dressed series.Columns
	for _, row := range group.Rows {
		lacking := t.bareColumns(row)
		bare, dressed = bare.Union(lacking), dressed.Union(series.ParseColumns(row.Columns).Minus(lacking))
	}
	if bare = bare.Intersect(need); len(bare) == 0 {
		return nil
	}
	cause := ErrFieldsKept
	if !dressed.Covers(bare) {
		cause = ErrFieldsLost
	}
	fields, _ := json.Marshal(t.extraFor(bare))
	return fmt.Errorf("%w: %s", cause, fields)
}

// extraOf returns the unmanaged fields to post with a column. A new one gets
// those of the series, in case its row replaces the old one.
func (t *task) extraOf(column string) extra {
	if fields, ok := t.extras[series.Fold(column)]; ok {
		return fields
	}
	return t.anyExtra()
}

func (t *task) anyExtra() extra {
	for _, column := range slices.Concat(t.had, t.drop) {
		if fields := t.extras[series.Fold(column)]; fields != nil {
			return fields
		}
	}
	return nil
}

// extraFor returns the unmanaged fields of a row with these columns.
func (t *task) extraFor(columns series.Columns) extra {
	for _, column := range columns {
		if fields := t.extraOf(column); fields != nil {
			return fields
		}
	}
	return nil
}

// withSameExtra returns as many of the columns as can share a row with the first.
func (t *task) withSameExtra(columns series.Columns) series.Columns {
	shared := t.extraOf(columns[0])
	return columns.Filter(func(column string) bool {
		return maps.EqualFunc(t.extraOf(column), shared, func(a, b json.RawMessage) bool { return bytes.Equal(a, b) })
	})
}
