package mpclient

import (
	"cmp"
	"context"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// DeliveryTypes returns the periods to which a curve can be limited.
func DeliveryTypes() Enumeration { return Enumeration{"Month", "Quarter", "Season", "Year"} }

// CurveQuery chooses a forward curve.
type CurveQuery struct {
	Root    string
	Columns []string
	Date    time.Time
	// KeyFilter and DeliveryType may be blank.
	KeyFilter, DeliveryType string
}

// Contract is a point of a forward curve.
type Contract struct {
	Keys                                   []string
	Expiration, DeliveryStart, DeliveryEnd string
	// Values has every column of the query, spelled as it is there.
	Values map[string]Point
}

// Curve reads a forward curve, sorted by expiry. The server gives one entry for
// each contract and column, in no order.
func (c *Client) Curve(ctx context.Context, feed string, q CurveQuery) ([]Contract, error) {
	r := transport.Request{Path: transport.Path("feeds", feed, "curve"), Query: withParameters(url.Values{}, map[string]string{
		"root":         q.Root,
		"cols":         strings.Join(q.Columns, ","),
		"date":         q.Date.Format(time.DateOnly),
		"keyFilter":    q.KeyFilter,
		"deliveryType": DeliveryTypes().spell(q.DeliveryType),
	})}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return nil, err
	}
	entries, ok := doc.Objects("col")
	if !ok {
		return nil, r.NotData("it is no curve")
	}

	contracts := map[string]Contract{}
	for _, entry := range entries {
		contract := Contract{
			Keys:          entry.Field("keys").Leaves(),
			Expiration:    entry.Field("expirationDate").Text(),
			DeliveryStart: entry.Field("deliveryStartDate").Text(),
			DeliveryEnd:   entry.Field("deliveryEndDate").Text(),
			Values:        map[string]Point{},
		}
		id := strings.Join(append([]string{contract.Expiration, contract.DeliveryStart, contract.DeliveryEnd}, contract.Keys...), "\x00")
		if _, ok := contracts[id]; !ok {
			for _, column := range q.Columns {
				contract.Values[column] = ""
			}
			contracts[id] = contract
		}
		contracts[id].Values[Enumeration(q.Columns).spell(entry.Field("col").Text())] = pointOf(entry.Field("value").Text())
	}
	return slices.SortedFunc(maps.Values(contracts), func(a, b Contract) int {
		return cmp.Or(cmp.Compare(a.Expiration, b.Expiration), cmp.Compare(a.DeliveryStart, b.DeliveryStart),
			cmp.Compare(a.DeliveryEnd, b.DeliveryEnd), slices.Compare(a.Keys, b.Keys))
	}), nil
}
