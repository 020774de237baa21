package probe

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/text/moment"
)

// These try what "marketplace check" assumes of time series. They only read.

// longList is about as many keys as an address holds.
const longList = 400

// longAgo is before any series begins.
var longAgo = time.Date(1900, time.January, 1, 0, 0, 0, 0, time.UTC)

func (s *sample) newestDay(keys ...[]string) mpclient.DaysQuery {
	return mpclient.DaysQuery{Feed: s.feed, KeyNames: s.keyNames, Keys: keys, Columns: s.columns[:1], From: longAgo, Newest: 1}
}

// newestValue reads the first of the sample's keys that has a value.
func (p *probe) newestValue(ctx context.Context) (key int, newest mpclient.TimeSeries, err error) {
	s := &p.sample
	for key := range s.keys {
		newest, err = p.api.TimeSeries(ctx, s.feed, mpclient.SeriesQuery{Keys: s.keys[key], Columns: s.columns[:1], MaxResults: 1, InsertTimes: true})
		if err != nil || len(newest.Series) > 0 && len(newest.Dates) > 0 {
			return key, newest, err
		}
	}
	return 0, newest, fmt.Errorf("it takes a key of %s that has a value", s.feed)
}

func (p *probe) insertTimes(ctx context.Context) (string, error) {
	_, newest, err := p.newestValue(ctx)
	if err == nil && len(newest.Series[0].InsertTimes) > 0 && newest.Series[0].InsertTimes[0] != "" {
		return "given", nil
	}
	return "not given", err
}

func (p *probe) loneKeyHeader(ctx context.Context) (string, error) {
	key, newest, err := p.newestValue(ctx)
	header, _, _ := strings.Cut(newest.CSV, "\n")
	if strings.Contains(strings.ToLower(header), "("+strings.ToLower(strings.Join(p.sample.values(key), ";"))+")") {
		return "names the key", err
	}
	return "leaves the key out", err
}

func (p *probe) noData(ctx context.Context) (string, error) {
	s := &p.sample
	answer, err := p.api.TimeSeries(ctx, s.feed, mpclient.SeriesQuery{Keys: s.keys[0], Columns: s.columns[:1], From: moment.DateOf(longAgo), To: moment.DateOf(longAgo)})
	switch body := strings.TrimSpace(p.answers.body.String()); {
	case len(answer.Dates) > 0:
		return "UNEXPECTED: values outside the dates that were asked for", nil
	case body == "":
		return "an empty body", err
	case answer.CSV != "":
		return "a header alone", err
	default:
		return body, err
	}
}

func (p *probe) keyList(ctx context.Context) (string, error) { return p.tryKeyList(ctx, &p.sample) }

func (p *probe) severalKeyLists(ctx context.Context) (string, error) {
	if p.multiKeySample == nil {
		return "", errNoMultiKeyFeed
	}
	return p.tryKeyList(ctx, p.multiKeySample)
}

// tryKeyList asks for as many of a feed's keys as fit into one request.
func (p *probe) tryKeyList(ctx context.Context, s *sample) (string, error) {
	keys, err := p.api.KeysPage(ctx, s.feed, longList, 0)
	if err != nil {
		return "", err
	}
	keys = slices.DeleteFunc(keys, func(key []string) bool { return len(key) != len(s.keyNames) || !mpclient.FitsInKeyList(key) })
	for len(keys) > 0 && !p.api.FitsOneRequest(s.newestDay(keys...)) {
		keys = keys[:len(keys)-1]
	}
	if len(keys) < 2 {
		return "", errors.New("it takes a feed with 2 keys")
	}

	days, err := p.api.Days(ctx, s.newestDay(keys...))
	switch {
	case isRefusal(err):
		return fmt.Sprintf("%d keys are refused, with status %d", len(keys), mpclient.Status(err)), nil
	case err != nil:
		return "", err
	case len(days.Columns) == 0:
		return "", fmt.Errorf("it takes a feed whose first %d keys have values", len(keys))
	case !slices.IsSortedFunc(days.Columns, func(a, b mpclient.ColumnDays) int { return a.Key - b.Key }):
		return fmt.Sprintf("%d of %d keys come, in another order", len(days.Columns), len(keys)), nil
	}
	return fmt.Sprintf("%d of %d keys come", len(days.Columns), len(keys)), nil
}

func (p *probe) unknownKeyValues(ctx context.Context) (string, error) {
	if len(p.sample.keyNames) == 0 {
		return "", errors.New("it takes a feed that names its keys")
	}
	days, err := p.api.Days(ctx, p.sample.newestDay(slices.Repeat([]string{p.name}, len(p.sample.keyNames))))
	switch {
	case isRefusal(err):
		return fmt.Sprintf("refused, with status %d", mpclient.Status(err)), nil
	case days.Lines > 0:
		return "UNEXPECTED: it has values", nil
	}
	return "no data", err
}

func isRefusal(err error) bool {
	return mpclient.Status(err) >= http.StatusBadRequest && !mpclient.IsTransient(err) && !endsProbe(err)
}
