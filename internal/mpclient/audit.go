package mpclient

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
)

// MaxAuditEntries is the most that one answer of the audit log holds.
const MaxAuditEntries = 3000

const day = 24 * time.Hour

var auditPath = transport.Path("publisher", "auditLog")

// AuditEventTypes returns the types of event that the guide names. The log has more.
func AuditEventTypes() Enumeration {
	return Enumeration{auditListRun, "publisher.addlistorder", AuditAddRows}
}

const auditListRun = "lds.list"

// AuditAddRows is the type of the event that rows were added to a list.
const AuditAddRows = "publisher.add_rows"

// AuditQuery chooses entries of the audit log.
type AuditQuery struct {
	// From and To are days, both included. They are always sent, as the
	// server's default for each is a month ago.
	From, To  time.Time
	EventType string
	// List, if set, keeps the entries that name this list.
	List string
	// Limit keeps the newest entries. Zero is all.
	Limit int
}

// AuditDays returns the range from some days before now. It ends tomorrow, as the
// server's day may be ahead of ours.
func AuditDays(now time.Time, daysBack int) (from, to time.Time) {
	today := now.UTC().Truncate(day)
	return today.AddDate(0, 0, -daysBack), today.AddDate(0, 0, 1)
}

// AuditEntry holds an entry's fields by the server's own names, which the guide
// does not give.
type AuditEntry map[string]string

// AuditLog is an answer to an AuditQuery.
type AuditLog struct {
	// Entries are newest first.
	Entries []AuditEntry
	// Overflowing are the days with more entries than the server will give.
	Overflowing []time.Time
}

// AuditLog reads the audit log, splitting the range wherever an answer is full.
func (c *Client) AuditLog(ctx context.Context, q AuditQuery) (AuditLog, error) {
	var log AuditLog
	if err := c.collectAudit(ctx, q, &log, new(Tally)); err != nil {
		return AuditLog{}, err
	}
	if q.Limit > 0 && len(log.Entries) > q.Limit {
		log.Entries = log.Entries[:q.Limit]
	}
	return log, nil
}

func (c *Client) collectAudit(ctx context.Context, q AuditQuery, log *AuditLog, tally *Tally) error {
	if q.Limit > 0 && len(log.Entries) >= q.Limit {
		return nil
	}
	entries, full, err := c.auditRange(ctx, q)
	if err != nil {
		return err
	}

	if full {
		if days := q.To.Sub(q.From) / day; days > 0 {
			older, newer := q, q
			older.To = q.From.Add((days - 1) / 2 * day)
			newer.From = older.To.Add(day)
			if err := c.collectAudit(ctx, newer, log, tally); err != nil {
				return err
			}
			return c.collectAudit(ctx, older, log, tally)
		}
		log.Overflowing = append(log.Overflowing, q.From)
	}

	if q.List != "" {
		names := listAsWord(q.List)
		entries = slices.DeleteFunc(entries, func(e AuditEntry) bool { return !e.names(q.List, names) })
	}
	for _, entry := range entries {
		if err := tally.addRecord(entry); err != nil {
			return err
		}
	}
	log.Entries = append(log.Entries, newestFirst(entries)...)
	return nil
}

// auditEntries makes one request, with q.To as its endTime.
func (c *Client) auditEntries(ctx context.Context, q AuditQuery) ([]AuditEntry, error) {
	r := transport.Request{Path: auditPath, Query: url.Values{
		"startTime": {q.From.Format(time.DateOnly)},
		"endTime":   {q.To.Format(time.DateOnly)},
		"rowsLimit": {strconv.Itoa(MaxAuditEntries)},
	}}
	if q.EventType != "" {
		r.Query.Set("eventType", AuditEventTypes().spell(q.EventType))
	}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return nil, err
	}
	items, ok := doc.Objects()
	if !ok {
		return nil, r.NotData("it is no list of entries")
	}

	entries := make([]AuditEntry, len(items))
	for i, item := range items {
		entries[i] = item.Record()
		for name, text := range entries[i] {
			entries[i][name] = c.secrets.Mask(text) // a log may quote a request
		}
	}
	return entries, nil
}

var listNameField = regexp.MustCompile(`(?i)^(publisher)?_?list_?(name)?$`)

func listAsWord(list string) *regexp.Regexp {
	return regexp.MustCompile(`(^|[^\pL\pN_.-])` + regexp.QuoteMeta(list) + `($|\.$|\.\s|[^\pL\pN_.-])`)
}

// names trusts a field that is plainly the list's name, and else looks for the
// name as a word in any field.
func (e AuditEntry) names(list string, word *regexp.Regexp) bool {
	found := false
	for name, text := range e {
		if listNameField.MatchString(name) && text != "" {
			return text == list
		}
		found = found || word.MatchString(text)
	}
	return found
}

// String returns the entry on one line, with its fields sorted by name.
func (e AuditEntry) String() string {
	var fields []string
	for name, text := range e {
		fields = append(fields, name+"="+text)
	}
	slices.Sort(fields)
	return transport.Secrets(nil).Plain(strings.Join(fields, " "))
}

// when is the latest time among the entry's fields.
func (e AuditEntry) when() time.Time {
	var latest time.Time
	for _, text := range e {
		at := time.Time{}
		if millis, err := strconv.ParseInt(text, 10, 64); err == nil && len(text) == 13 {
			at = time.UnixMilli(millis)
		}
		for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", time.DateTime} {
			if parsed, err := time.Parse(layout, text); err == nil {
				at = parsed
			}
		}
		if at.After(latest) {
			latest = at
		}
	}
	return latest
}

func newestFirst(entries []AuditEntry) []AuditEntry {
	type keyed struct {
		entry AuditEntry
		when  time.Time
		text  string
	}
	sorted := make([]keyed, len(entries))
	for i, entry := range entries {
		sorted[i] = keyed{entry, entry.when(), string(lenient.EncodeJSON(entry))}
	}
	slices.SortFunc(sorted, func(a, b keyed) int { return cmp.Or(b.when.Compare(a.when), strings.Compare(a.text, b.text)) })
	for i, k := range sorted {
		entries[i] = k.entry
	}
	return entries
}
