package backup

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/series"
)

// checkShape stands in for the checksum that the first release did not write. The
// client reads answers leniently, so it would take much damage for an empty list.
func (b *Backup) checkShape(text []byte, served mpclient.ServedList) (err error) {
	if err := cmp.Or(checkFields(text), checkRows(served.List, b.Rows)); err != nil {
		return err
	}
	b.Rows, err = fullerRows(b.List, b.configuration)
	return err
}

// checkFields notices a checksum that has lost its name or its value.
func checkFields(text []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text, &fields); err != nil {
		return err
	}
	for name, value := range fields {
		if name == "checksum" || name != "name" && bytes.HasPrefix(value, []byte(`"sha256:`)) {
			return errors.New("its checksum cannot be read")
		}
	}
	return nil
}

// checkRows refuses an answer whose rows no server would give that way.
func checkRows(answer json.RawMessage, rows []series.Row) error {
	if len(rows) > 0 {
		if !slices.ContainsFunc(rows, hasAllParts) {
			return errors.New("each of its rows lacks its type, feed, keys or columns")
		}
		return nil
	}
	doc, err := lenient.ParseJSON(answer)
	if err != nil {
		return err
	}
	doc = doc.Unwrap("name", "rows")
	if doc.Field("rows").IsObject() {
		return errors.New("its rows are not a list of rows")
	}
	for _, name := range doc.Names() {
		if slices.ContainsFunc(doc.Field(name).Items(), isRow) {
			return fmt.Errorf("its rows are under %q", name)
		}
	}
	return nil
}

func isRow(item lenient.Value) bool {
	return item.Has("identity") && item.Has("feedName") && item.Has("columns")
}

// hasAllParts asks for no pattern, as the guide does not promise one.
func hasAllParts(row series.Row) bool {
	return row.Type != "" && row.Feed != "" && row.Columns != "" && (row.Type != series.TypeTS || row.Keys != "" || len(row.KeysMap) > 0)
}

// fullerRows compares the two answers, which hold the same rows unless someone added
// or removed one in the moment between them.
func fullerRows(list, configuration *mpclient.List) ([]series.Row, error) {
	first, second := reconcile.NewSnapshot(list.Rows, nil, nil), reconcile.NewSnapshot(configuration.Rows, nil, nil)
	onlySecond := reconcile.Journal{Owed: second.Records()}.Settle(first).Lacking()
	if len(onlySecond) == 0 {
		return list.Rows, nil
	}
	if onlyFirst := (reconcile.Journal{Owed: first.Records()}).Settle(second).Lacking(); len(onlyFirst) == 0 && len(list.Rows) > 0 {
		return configuration.Rows, nil
	}
	return nil, fmt.Errorf("its two copies of the rows differ, as in %s", onlySecond[0])
}
