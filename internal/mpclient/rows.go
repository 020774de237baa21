package mpclient

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"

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
	return c.send(ctx, request{
		method: http.MethodPost, path: pathOf("lists", list, "rows"),
		accept: mimeJSON, contentType: mimeJSON, body: encodeJSON(batch), write: true,
	})
}

// DeleteRow removes the rows with an identity, by an assumed route.
func (c *Client) DeleteRow(ctx context.Context, list, identity string) error {
	r, err := c.routes.DeleteRow.request(list, identity)
	if err != nil {
		return err
	}
	return c.send(ctx, r)
}

func decodeRow(v value) Row {
	var row Row
	for _, name := range v.names() {
		field := v.field(name)
		switch name {
		case "type":
			row.Type = strings.ToUpper(field.text())
		case "feedName":
			row.Feed = field.text()
		case "columns":
			row.Columns = strings.Join(field.leaves(), ",")
		case "keys", "keysMap":
			if field.isObject() {
				row.KeysMap = field.record()
			} else if !field.isEmpty() {
				row.Keys = strings.Join(field.leaves(), ";")
			}
		case "pattern":
			row.Pattern = field.text()
		case "identity":
			row.Identity = field.text()
		case "tsid":
			row.TSID = field.text()
		default:
			if field.isEmpty() {
				continue
			}
			if row.Extra == nil {
				row.Extra = map[string]json.RawMessage{}
			}
			row.Extra[name] = field.encode()
		}
	}
	return row
}
