package probe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

const (
	defaultFeed         = "CME_NymexFutures"
	defaultMultiKeyFeed = "ERCOT_SettlementPointPrices"
	sampleKeys          = 4
)

var errNoMultiKeyFeed = errors.New("it takes a -multi-key-feed with several key names")

// guideColumns stand in for the definitions of the default feeds, whose route is
// not documented.
var guideColumns = map[string]series.Columns{
	defaultFeed:         {"Open", "Settlement_Price"},
	defaultMultiKeyFeed: {"SettlementPointPrice"},
}

// sample is the part of a feed that the scratch list's rows are made from.
type sample struct {
	feed     string
	columns  series.Columns
	keyNames []string
	keys     []map[string]string
}

func (s *sample) addKey(text string) error {
	key := map[string]string{}
	for pair := range strings.SplitSeq(text, ";") {
		name, value, _ := strings.Cut(pair, "=")
		if name, value = strings.TrimSpace(name), strings.TrimSpace(value); name == "" || value == "" {
			return errors.New("write name=value, as in Symbol=NG5F")
		}
		key[name] = value
	}
	s.keys = append(s.keys, key)
	return nil
}

// complete asks the server for what the flags left out.
func (s *sample) complete(ctx context.Context, api *mpclient.Client) error {
	definition, err := api.Feed(ctx, s.feed)
	if endsProbe(err) {
		return err
	}
	s.keyNames = definition.KeyNames

	if len(s.keys) == 0 {
		keys, err := api.Keys(ctx, s.feed, mpclient.KeysQuery{Limit: sampleKeys})
		if err != nil {
			return err
		}
		if len(s.keyNames) == 0 {
			s.keyNames = keys.Names
		}
		for _, values := range keys.Values {
			if len(values) == len(s.keyNames) {
				key := map[string]string{}
				for i, name := range s.keyNames {
					key[name] = values[i]
				}
				s.keys = append(s.keys, key)
			}
		}
	}
	if len(s.columns) == 0 {
		s.columns = definition.Columns
	}
	if len(s.columns) == 0 {
		s.columns = guideColumns[s.feed]
	}
	if len(s.keys) == 0 || len(s.columns) == 0 {
		return fmt.Errorf("the server does not name both the keys and the columns of %s", s.feed)
	}
	return nil
}

// row returns a row for one of the keys, with the columns at these positions.
func (s *sample) row(key int, columns ...int) (mpclient.Row, error) {
	if key >= len(s.keys) {
		return mpclient.Row{}, fmt.Errorf("it takes %d keys: give -key that often, or leave it out and choose a larger -feed", key+1)
	}
	var names series.Columns
	for _, column := range columns {
		if column >= len(s.columns) {
			return mpclient.Row{}, errors.New("it takes a feed with two columns")
		}
		names = append(names, s.columns[column])
	}
	return mpclient.Row{Type: mpclient.TypeTS, Feed: s.feed, KeysMap: maps.Clone(s.keys[key]), Columns: names.String()}, nil
}

// values returns those of one of the keys: in the feed's order, where that is known.
func (s *sample) values(key int) []string {
	position := func(name string) int {
		return slices.IndexFunc(s.keyNames, func(known string) bool { return strings.EqualFold(known, name) })
	}
	var values []string
	for _, name := range slices.SortedFunc(maps.Keys(s.keys[key]), func(a, b string) int { return cmp.Or(position(a)-position(b), strings.Compare(a, b)) }) {
		values = append(values, s.keys[key][name])
	}
	return values
}

// rowsFor returns the list's rows for the series of a row with keys.
func rowsFor(list *mpclient.List, sent mpclient.Row) []mpclient.Row {
	return slices.DeleteFunc(slices.Clone(list.Rows), func(row mpclient.Row) bool {
		return !strings.EqualFold(row.Feed, sent.Feed) || !strings.EqualFold(keyParts(row), keyParts(sent))
	})
}

// keyParts is the same however the server joins and orders a row's key values.
func keyParts(row mpclient.Row) string {
	joined := strings.Join(append(slices.Collect(maps.Values(row.KeysMap)), row.Keys), ",")
	parts := strings.FieldsFunc(joined, func(r rune) bool { return r == ',' || r == ';' || r == ' ' })
	slices.SortFunc(parts, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return strings.Join(parts, ",")
}

func columnsOf(rows []mpclient.Row) series.Columns { return reconcile.Group{Rows: rows}.Columns() }
