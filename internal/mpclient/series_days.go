package mpclient

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/moment"
)

const (
	// LongestAddress is in bytes, and half of what Tomcat allows for all headers.
	LongestAddress = 4_000
	// mostCombinations bounds the series that comma lists for several key names may give.
	mostCombinations = 5_000
)

// DaysQuery asks on which days some keys of a feed have a value.
type DaysQuery struct {
	Feed     string
	KeyNames []string
	// Keys holds the values of each key. If there are several, each FitsInKeyList.
	Keys    [][]string
	Columns series.Columns
	// From and To are days in UTC. To may be zero.
	From, To time.Time
	// Newest, if positive, asks for only that many lines.
	Newest int
}

// FitsInKeyList reports whether a key can be told from others, both in a comma list
// and in the answer's header.
func FitsInKeyList(values []string) bool {
	return !slices.ContainsFunc(values, func(value string) bool {
		return value != strings.TrimSpace(value) || strings.ContainsAny(value, ",\r\n") || len(values) > 1 && strings.Contains(value, ";")
	})
}

// FitsOneRequest reports whether a query's address and answer stay within bounds.
func (c *Client) FitsOneRequest(q DaysQuery) bool {
	combinations := 1
	for _, values := range q.lists() {
		if combinations *= len(values); combinations > mostCombinations {
			return false
		}
	}
	r, err := q.request()
	query := strings.ReplaceAll(r.Query.Encode(), "+", "%20")
	return err == nil && len(c.Endpoint()+r.Path+"?"+query) <= LongestAddress
}

// lists returns the distinct values of each key name.
func (q DaysQuery) lists() [][]string {
	lists := make([][]string, len(q.KeyNames))
	for i := range lists {
		seen := make(map[string]bool, len(q.Keys))
		for _, key := range q.Keys {
			if !seen[key[i]] {
				seen[key[i]], lists[i] = true, append(lists[i], key[i])
			}
		}
	}
	return lists
}

func (q DaysQuery) request() (transport.Request, error) {
	asked := SeriesQuery{
		Keys: map[string]string{}, Columns: q.Columns, From: moment.DateOf(q.From),
		InsertTimes: true, Descending: q.Newest > 0, MaxResults: q.Newest,
	}
	if !q.To.IsZero() {
		asked.To = moment.DateOf(q.To)
	}
	for i, values := range q.lists() {
		asked.Keys[q.KeyNames[i]] = strings.Join(values, ",")
	}
	return asked.request(q.Feed)
}

// Days is an answer to a DaysQuery.
type Days struct {
	// Columns holds those that came under the name of a key and a column that were asked for.
	Columns []ColumnDays
	// Lines and Oldest count lines without a value too.
	Lines  int
	Oldest time.Time
}

// ColumnDays is one column of one key.
type ColumnDays struct {
	// Key is a position in the query's Keys.
	Key    int
	Column string
	// Days are in the server's order.
	Days []ValueDay
}

// ValueDay is a day with a value. Both days are as the server writes them, but in
// UTC. Inserted is the latest of the day's values, or zero if the server gives none.
type ValueDay struct{ Date, Inserted time.Time }

// Days reads the answer as it streams, and keeps only its days.
func (c *Client) Days(ctx context.Context, q DaysQuery) (days Days, err error) {
	r, err := q.request()
	if err != nil {
		return Days{}, err
	}
	err = c.transport.Stream(ctx, r, func(a transport.Answer) error {
		days = Days{}
		body := bufio.NewReaderSize(a, 64<<10)
		head, err := body.Peek(transport.SniffLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if empty, err := c.vetSeries(r, ',')(head); empty || err != nil {
			return err
		}
		days, err = readDays(body, q)
		if _, served := errors.AsType[*Error](err); err == nil || served {
			return err
		}
		return r.NotData(c.Redact(err.Error()))
	})
	return days, err
}
