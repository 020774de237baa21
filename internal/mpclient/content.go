package mpclient

import (
	"context"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/moment"
)

// CorrectionKinds returns the kinds of change to which content can be limited.
func CorrectionKinds() Enumeration { return Enumeration{"update", "insert"} }

// ContentFilter chooses what a run of a list publishes. What is left zero is not
// sent, and times are sent in UTC.
type ContentFilter struct {
	// From and To bound the time at which a value arrived.
	From, To moment.Moment
	// PublishedFrom, PublishedTo and BackDateTime bound the date that it is for.
	PublishedFrom, PublishedTo, BackDateTime moment.Moment
	// DaysBack is nil for no bound.
	DaysBack    *int64
	Delimiter   rune
	Corrections string
	History     bool
}

func (f ContentFilter) query() url.Values {
	query := withParameters(url.Values{}, map[string]string{
		"fromDateTime":    f.From.UTC().String(),
		"toDateTime":      f.To.UTC().String(),
		"fromPubDateTime": f.PublishedFrom.UTC().String(),
		"toPubDateTime":   f.PublishedTo.UTC().String(),
		"backDateTime":    f.BackDateTime.UTC().String(),
		"delim":           delimiterParameter(f.Delimiter),
		"corrections":     CorrectionKinds().spell(f.Corrections),
		"history":         flag(f.History),
	})
	if f.DaysBack != nil {
		query.Set("daysBack", strconv.FormatInt(*f.DaysBack, 10))
	}
	return query
}

// ContentQuery asks for a run of a list, or for the output of a ticket.
type ContentQuery struct {
	ContentFilter
	// TicketID, if set, is sent alone. Delimiter then says how to read the output.
	TicketID string
	// IncludeRows holds the identities of the rows to run. Empty is all rows.
	IncludeRows []string
}

func (q ContentQuery) request(list *List) transport.Request {
	r := transport.Request{Path: transport.Path("lists", list.Name, "content"), Query: q.query(), Accept: transport.CSV}
	if !strings.HasPrefix(list.Settings[series.Format], "csv") {
		r.Accept = "application/xml, text/xml, text/csv, */*"
	}
	switch {
	case q.TicketID != "":
		r.Query = url.Values{"ticketId": {q.TicketID}}
	case len(q.IncludeRows) > 0:
		// This POST only reads, so it is not marked as a write.
		r.Method, r.ContentType = http.MethodPost, transport.JSON
		r.Body = lenient.EncodeJSON(map[string][]string{"includeRows": q.IncludeRows})
	}
	return r
}

// Content reads what a list publishes. It takes the list, not its name, because
// the settings say how to read the answer, and because some servers give the
// same answer for a missing list as for no data.
func (c *Client) Content(ctx context.Context, list *List, q ContentQuery) (Records, error) {
	r := q.request(list)
	text, err := c.fetchText(ctx, r, c.vetTable(r))
	if err != nil {
		return Records{}, err
	}
	b := c.collectRecords(text)
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		err = lenient.XMLRecords(text, b.add)
	} else {
		err = b.readCSV(q.delimiterIn(text, list.Settings), list.Settings)
	}
	if err != nil {
		return Records{}, unreadable(r, err)
	}
	return b.Records, nil
}

// SaveContent streams what a list publishes to a file.
func (c *Client) SaveContent(ctx context.Context, list *List, q ContentQuery, path string) (Digest, error) {
	r := q.request(list)
	return c.saveText(ctx, r, path, c.vetTable(r))
}

var quotedCell = regexp.MustCompile(`"[^"]*"`)

// delimiterIn looks at the text where the server leaves the setting out, and for
// a ticket, which may have been given another.
func (q ContentQuery) delimiterIn(text string, settings series.Settings) rune {
	if q.Delimiter != 0 {
		return q.Delimiter
	}
	setting, err := ParseDelimiter(settings[series.Delimiter])
	if err == nil && q.TicketID == "" {
		return setting
	}
	line, _, _ := strings.Cut(text[:min(len(text), transport.SniffLength)], "\n")
	line = quotedCell.ReplaceAllString(line, "")
	// Colons and spaces come last, as times and names hold them too.
	for _, candidates := range []string{",|\t;" + delimiterParameter(setting), ": "} {
		if i := strings.IndexAny(line, candidates); i >= 0 {
			return []rune(line[i:])[0]
		}
	}
	return ','
}

var (
	contentField = regexp.MustCompile(`(?i)^\s*(TSID|Keys|KEY_NAMES|NewValues|PUB(COL|VAL|DATE|FEED))\s*$`)
	numberOrDate = regexp.MustCompile(`^\s*-?\d`)
)

// isContentHeader trusts the guide's field names first, then the settings, which the
// server may leave out, and then that a line of data holds a date or a number.
func isContentHeader(s series.Settings, cells []string) bool {
	switch {
	case slices.ContainsFunc(cells, contentField.MatchString):
		return true
	case s[series.Format] == "csvnoheader" || s[series.Header] == "false":
		return false
	}
	return s[series.Format] == "csv" && s[series.Header] == "true" || !slices.ContainsFunc(cells, numberOrDate.MatchString)
}
