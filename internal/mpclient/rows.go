package mpclient

import (
	"context"
	"encoding/json"
	"maps"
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
type Row struct {
	Type, Feed string
	// Columns are joined by commas.
	Columns string
	// KeysMap holds key name → value. A served row may have Keys instead: the
	// values, joined in a way that the server does not state.
	KeysMap map[string]string
	Keys    string
	Pattern string
	// Identity and TSID are the server's, and are never posted.
	Identity, TSID string
	// Extra holds the fields that we do not manage, such as companyMdColumns.
	Extra map[string]json.RawMessage
}

// String returns the row as it would be posted.
func (r Row) String() string { return string(encodeJSON(r.wire())) }

// AddRows posts rows to a list. Success does not show that they were kept.
func (c *Client) AddRows(ctx context.Context, list string, rows []Row) error {
	batch := make([]map[string]json.RawMessage, len(rows))
	for i, row := range rows {
		batch[i] = row.wire()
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

func (r Row) wire() map[string]json.RawMessage {
	fields := map[string]json.RawMessage{
		"columns":  encodeJSON(r.Columns),
		"feedName": encodeJSON(r.Feed),
		"type":     encodeJSON(r.Type),
	}
	switch {
	case len(r.KeysMap) > 0:
		fields["keysMap"] = encodeJSON(r.KeysMap)
	case r.Pattern != "":
		fields["pattern"] = encodeJSON(r.Pattern)
	case r.Keys != "":
		fields["keys"] = encodeJSON(r.Keys)
	}
	maps.Copy(fields, r.Extra)
	return fields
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
