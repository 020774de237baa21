package mpclient

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/series"
)

// The types of row that the guide documents.
const (
	TypeTS   = series.TypeTS
	TypeWild = series.TypeWild
)

// Row is one row of a list, as served or as posted.
type Row = series.Row

// AddRows posts rows to a list. Success does not show that they were kept.
func (c *Client) AddRows(ctx context.Context, list string, rows []Row) error {
	batch := make([]map[string]json.RawMessage, len(rows))
	for i, row := range rows {
		batch[i] = row.Posted()
	}
	return c.transport.Send(ctx, transport.Request{
		Method: http.MethodPost, Path: transport.Path("lists", list, "rows"),
		Accept: transport.JSON, ContentType: transport.JSON, Body: lenient.EncodeJSON(batch), Write: true,
	})
}

// DeleteRow removes the rows with an identity, by an assumed route.
func (c *Client) DeleteRow(ctx context.Context, list, identity string) error {
	r, err := c.routes.DeleteRow.request(list, identity)
	if err != nil {
		return err
	}
	return c.transport.Send(ctx, r)
}

func decodeRow(v lenient.Value) Row {
	var row Row
	for name, field := range v.Fields {
		switch name {
		case "type":
			row.Type = strings.ToUpper(field.Text())
		case "feedName":
			row.Feed = field.Text()
		case "columns":
			row.Columns = strings.Join(field.Leaves(), ",")
		case "keys", "keysMap": // read below, where their order is fixed
		case "pattern":
			row.Pattern = field.Text()
		case "identity":
			row.Identity = field.Text()
		case "tsid":
			row.TSID = field.Text()
		default:
			if field.IsEmpty() {
				continue
			}
			if row.Extra == nil {
				row.Extra = map[string]json.RawMessage{}
			}
			row.Extra[name] = field.Encode()
		}
	}
	for _, field := range []lenient.Value{v.Field("keys"), v.Field("keysMap")} {
		if field.IsObject() {
			row.KeysMap = field.Record()
		} else if !field.IsEmpty() {
			row.Keys = strings.Join(field.Leaves(), ";")
		}
	}
	return row
}
