package mpclient

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// List is a publisher list as the server describes it.
type List struct {
	Name     string
	Settings series.Settings
	Rows     []Row
	doc      value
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
	r := request{path: pathOf("lists", name), query: query, accept: mimeJSON, final: missing}
	body, status, err := c.fetch(ctx, r)
	if missing(err) {
		return nil, nil, r.failure(Status(err), ErrListMissing)
	}
	if err != nil {
		return nil, nil, err
	}

	if hasTooManySeries(body) {
		return nil, nil, fmt.Errorf("%w: the server holds more", ErrTooManySeries)
	}
	doc, err := parseJSON(body)
	if err != nil {
		return nil, nil, r.notData(err.Error())
	}
	if status == http.StatusNoContent || doc.isNull() && strings.Contains(string(body), "null") {
		return nil, nil, r.failure(status, ErrListMissing)
	}
	list, ok := decodeList(doc, name)
	if !ok {
		return nil, nil, r.notData("it does not describe this list")
	}
	return list, body, nil
}

func decodeList(doc value, name string) (*List, bool) {
	doc = doc.unwrap(listFields...)
	served := doc.field("name").text()
	if !doc.has(listFields...) || served != "" && !strings.EqualFold(strings.TrimSpace(served), strings.TrimSpace(name)) {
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

func rowsIn(doc value) ([]value, bool) {
	return doc.field("rows").objects("identity", "type", "feedName", "columns")
}

// JSON returns the list's answer with fields and rows sorted, so that two reads
// of the same list are equal.
func (l *List) JSON() string {
	rows, _ := rowsIn(l.doc)
	encoded := make([]string, len(rows))
	for i, row := range rows {
		encoded[i] = string(row.encode())
	}
	slices.Sort(encoded)

	fields := []string{`"rows":[` + strings.Join(encoded, ",") + "]"}
	for _, name := range l.doc.names() {
		if name != "rows" {
			fields = append(fields, string(encodeJSON(name))+":"+string(l.doc.field(name).encode()))
		}
	}
	slices.Sort(fields)
	return "{" + strings.Join(fields, ",") + "}"
}

// Attachments returns, as JSON by field name, the nested parts of the list that
// are not rows: mappings and output columns.
func (l *List) Attachments() map[string]string {
	attachments := map[string]string{}
	for _, name := range l.doc.names() {
		field, lower := l.doc.field(name), strings.ToLower(name)
		nested := field.isObject() || field.isArray() || strings.Contains(lower, "mapping") || strings.Contains(lower, "pubcol")
		if name != "rows" && nested && !field.isEmpty() {
			attachments[name] = string(field.encode())
		}
	}
	return attachments
}

// CreateList posts a new list. Success does not show that it was kept.
func (c *Client) CreateList(ctx context.Context, name string, settings series.Settings) error {
	fields := encodeSettings(settings)
	fields["name"] = name
	return c.send(ctx, request{
		method: http.MethodPost, path: pathOf("lists"),
		accept: mimeJSON, contentType: mimeJSON, body: encodeJSON(fields), write: true,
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

	r.contentType = mimeJSON
	r.body = configuration.doc.with(fields).withField("rows", arrayOf(rows)).encode()
	return c.send(ctx, r)
}

// DeleteList removes a list, by an assumed route.
func (c *Client) DeleteList(ctx context.Context, name string) error {
	r, err := c.routes.DeleteList.request(name, "")
	if err != nil {
		return err
	}
	return c.send(ctx, r)
}
