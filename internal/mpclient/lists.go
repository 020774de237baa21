package mpclient

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/series"
)

// List is a publisher list as the server describes it.
type List struct {
	Name     string
	Settings series.Settings
	Rows     []Row
	doc      lenient.Value
}

// listFields are those of a list's answer that we know the meaning of.
var listFields = []string{"name", "rows", string(series.Format), string(series.Delimiter), string(series.Header), string(series.DateFormat), string(series.NumberFormat)}

// PeekList reads a list once. Its ErrListMissing is only the server's word:
// use GetList before acting on an absence.
func (c *Client) PeekList(ctx context.Context, name string) (*List, error) {
	return c.readList(ctx, name, nil)
}

// ListConfiguration reads a list with what was made for it in the web interface.
func (c *Client) ListConfiguration(ctx context.Context, name string) (*List, error) {
	return c.readList(ctx, name, configurationQuery())
}

func configurationQuery() url.Values {
	return url.Values{"withMappings": {"true"}, "withPubCols": {"true"}, "wrap": {"false"}}
}

func (c *Client) readList(ctx context.Context, name string, query url.Values) (*List, error) {
	list, _, err := c.fetchList(ctx, name, query)
	return list, err
}

// fetchList returns a list, and the answer that it was decoded from.
func (c *Client) fetchList(ctx context.Context, name string, query url.Values) (*List, []byte, error) {
	missing := func(err error) bool { return saysListMissing(err, name) }
	r := transport.Request{Path: transport.Path("lists", name), Query: query, Accept: transport.JSON, Final: missing}
	body, status, err := c.transport.Fetch(ctx, r)
	if missing(err) {
		return nil, nil, r.Failure(Status(err), ErrListMissing)
	}
	if err != nil {
		return nil, nil, err
	}

	if hasTooManySeries(body) {
		return nil, nil, fmt.Errorf("%w: the server holds more", ErrTooManySeries)
	}
	doc, err := lenient.ParseJSON(body)
	if err != nil {
		return nil, nil, r.NotData(err.Error())
	}
	if status == http.StatusNoContent || doc.IsNull() && strings.Contains(string(body), "null") {
		return nil, nil, r.Failure(status, ErrListMissing)
	}
	list, ok := decodeList(doc, name)
	if !ok {
		return nil, nil, r.NotData("it does not describe this list")
	}
	return list, body, nil
}

func decodeList(doc lenient.Value, name string) (*List, bool) {
	doc = doc.Unwrap(listFields...)
	served := doc.Field("name").Text()
	if !doc.Has(listFields...) || served != "" && !strings.EqualFold(strings.TrimSpace(served), strings.TrimSpace(name)) {
		return nil, false
	}
	rows, ok := rowsIn(doc)
	if !ok {
		return nil, false
	}
	list := &List{Name: name, Settings: decodeSettings(doc), Rows: make([]Row, len(rows)), doc: doc}
	for i, row := range rows {
		list.Rows[i] = decodeRow(row)
	}
	return list, true
}

func rowsIn(doc lenient.Value) ([]lenient.Value, bool) {
	return doc.Field("rows").Objects("identity", "type", "feedName", "columns")
}

// JSON returns the list's answer with fields and rows sorted, so that two reads
// of the same list are equal.
func (l *List) JSON() string {
	rows, _ := rowsIn(l.doc)
	encoded := make([]string, len(rows))
	for i, row := range rows {
		encoded[i] = string(row.Encode())
	}
	slices.Sort(encoded)

	fields := []string{`"rows":[` + strings.Join(encoded, ",") + "]"}
	for _, name := range l.doc.Names() {
		if name != "rows" {
			fields = append(fields, string(lenient.EncodeJSON(name))+":"+string(l.doc.Field(name).Encode()))
		}
	}
	slices.Sort(fields)
	return "{" + strings.Join(fields, ",") + "}"
}

// Attachments returns, as JSON by field name, the nested parts of the list that
// are not rows: mappings and output columns.
func (l *List) Attachments() map[string]string {
	attachments := map[string]string{}
	for _, name := range l.doc.Names() {
		field, lower := l.doc.Field(name), strings.ToLower(name)
		nested := field.IsObject() || field.IsArray() || strings.Contains(lower, "mapping") || strings.Contains(lower, "pubcol")
		if name != "rows" && nested && !field.IsEmpty() {
			attachments[name] = string(field.Encode())
		}
	}
	return attachments
}

// CreateList posts a new list. Success does not show that it was kept.
func (c *Client) CreateList(ctx context.Context, name string, settings series.Settings) error {
	fields := encodeSettings(settings)
	fields["name"] = name
	return c.transport.Send(ctx, transport.Request{
		Method: http.MethodPost, Path: transport.Path("lists"),
		Accept: transport.JSON, ContentType: transport.JSON, Body: lenient.EncodeJSON(fields), Write: true,
	})
}

// UpdateList changes settings, by an assumed route. As the server may drop
// whatever the request leaves out, it sends back all of configuration, and the
// rows of list where configuration has none.
func (c *Client) UpdateList(ctx context.Context, configuration, list *List, settings series.Settings) error {
	r, err := c.routes.UpdateList.request(list.Name, "")
	if err != nil {
		return err
	}
	source := configuration
	if !source.HasRows() {
		source = list
	}
	rows, _ := rowsIn(source.doc)
	fields := encodeSettings(settings)
	fields["name"] = list.Name

	r.ContentType = transport.JSON
	r.Body = configuration.doc.With(fields).WithField("rows", lenient.ArrayOf(rows)).Encode()
	return c.transport.Send(ctx, r)
}

// DeleteList removes a list, by an assumed route.
func (c *Client) DeleteList(ctx context.Context, name string) error {
	r, err := c.routes.DeleteList.request(name, "")
	if err != nil {
		return err
	}
	return c.transport.Send(ctx, r)
}

// HasRows reports whether the answer speaks of rows at all. The guide does not say
// whether a list's configuration does.
func (l *List) HasRows() bool { return l.doc.Has("rows") }

// WithAttachments returns a copy of the list with those of the attachments that it
// lacks, for UpdateList to send.
func (l *List) WithAttachments(attachments map[string]string) (*List, error) {
	copied, own := *l, l.Attachments()
	for name, text := range attachments {
		field, err := lenient.ParseJSON([]byte(text))
		if err != nil {
			return nil, fmt.Errorf("the field %q of the list cannot be sent: %w", name, err)
		}
		if own[name] == "" {
			copied.doc = copied.doc.WithField(name, field)
		}
	}
	return &copied, nil
}

func encodeSettings(settings series.Settings) map[string]string {
	fields := map[string]string{}
	for setting, text := range settings {
		fields[string(setting)] = setting.Canonical(text)
	}
	return fields
}

func decodeSettings(doc lenient.Value) series.Settings {
	settings := series.Settings{}
	for _, setting := range series.AllSettings() {
		if field := doc.Field(string(setting)); !field.IsNull() && (setting == series.Description || field.Text() != "") {
			settings[setting] = setting.Canonical(field.Text())
		}
	}
	return settings
}
