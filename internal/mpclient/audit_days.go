package mpclient

import (
	"context"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/text/moment"
)

// The guide does not say whether the audit log's endTime includes its day. This
// file reads a range of days whole either way, without knowing any field of an entry.

// auditRange returns the entries from q.From to q.To, both included. full says
// that the server may have more.
func (c *Client) auditRange(ctx context.Context, q AuditQuery) (entries []AuditEntry, full bool, err error) {
	// A day that has not begun in any time zone has no entries, and so is a safe end.
	if dayAfter := q.To.Add(day); time.Now().Add(moment.MaxOffset).Before(dayAfter) {
		entries, err = c.auditEntries(ctx, q.between(q.From, dayAfter))
		return entries, len(entries) >= MaxAuditEntries, err
	}

	entries, err = c.auditEntries(ctx, q)
	if full = len(entries) >= MaxAuditEntries; full || err != nil {
		return entries, full, err
	}
	lastDay, full, err := c.excludedEndDay(ctx, q)
	return append(entries, lastDay...), full, err
}

// AuditExcludesEndDay reports whether a range that ends on a day lacks entries of
// that day. It is false for a day without entries.
func (c *Client) AuditExcludesEndDay(ctx context.Context, end time.Time) (bool, error) {
	entries, _, err := c.excludedEndDay(ctx, AuditQuery{To: end})
	return len(entries) > 0, err
}

// excludedEndDay returns the entries of q.To that an answer to q lacks. They are
// those of the range from that day to the next which neither day gives on its own:
// none where endTime is inclusive. The range is read first, so that an entry
// logged meanwhile cannot pass for one of them.
func (c *Client) excludedEndDay(ctx context.Context, q AuditQuery) (entries []AuditEntry, full bool, err error) {
	days := []time.Time{q.To, q.To.Add(day)}
	if entries, err = c.auditEntries(ctx, q.between(days[0], days[1])); err != nil || len(entries) == 0 {
		return nil, false, err
	}
	var alone []AuditEntry
	for _, d := range days {
		ofDay, err := c.auditEntries(ctx, q.between(d, d))
		if alone = append(alone, ofDay...); err != nil || len(alone) >= len(entries) {
			return nil, false, err
		}
	}
	// A server that ends a range at midnight still gives the entries of that instant.
	return withoutEntries(entries, alone), len(entries) >= MaxAuditEntries, nil
}

func (q AuditQuery) between(startTime, endTime time.Time) AuditQuery {
	q.From, q.To = startTime, endTime
	return q
}

// withoutEntries takes one entry away for each of others, as entries may look alike.
func withoutEntries(entries, others []AuditEntry) []AuditEntry {
	counts := map[string]int{}
	for _, entry := range others {
		counts[string(lenient.EncodeJSON(entry))]++
	}
	return slices.DeleteFunc(entries, func(entry AuditEntry) bool {
		text := string(lenient.EncodeJSON(entry))
		counts[text]--
		return counts[text] >= 0
	})
}
