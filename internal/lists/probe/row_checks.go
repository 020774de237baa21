package probe

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

const asSent = "read back as sent"

var (
	errDropped    = errors.New("the server took the row, but does not show it")
	errNoPatterns = errors.New("it takes pattern rows")
)

// add posts a row with keys, and returns the rows that its series then has.
func (p *probe) add(ctx context.Context, row mpclient.Row) ([]mpclient.Row, error) {
	if err := p.api.AddRows(ctx, p.name, []mpclient.Row{row}); err != nil {
		return nil, err
	}
	shown, err := p.awaitContent(ctx, func(list *mpclient.List) bool {
		return columnsOf(rowsFor(list, row)).Covers(series.ParseColumns(row.Columns))
	})
	if err == nil && !shown {
		err = errDropped
	}
	return rowsFor(p.list, row), err
}

// addSample adds a row for one of the sample's keys, with the columns at these positions.
func (p *probe) addSample(ctx context.Context, key int, columns ...int) ([]mpclient.Row, error) {
	row, err := p.sample.row(key, columns...)
	if err != nil {
		return nil, err
	}
	return p.add(ctx, row)
}

func (p *probe) firstRow(ctx context.Context) (string, error) {
	if _, err := p.addSample(ctx, 0, 0); err != nil {
		return "", fmt.Errorf("%w; check -feed, -key and -columns", err)
	}
	return p.answers.rowsShape(), nil
}

func (p *probe) secondRow(ctx context.Context) (string, error) {
	rows, err := p.addSample(ctx, 0, 1)
	switch {
	case err != nil:
		return "", err
	case len(rows) > 1:
		return "appended, " + describeIdentities(rows), nil
	case len(columnsOf(rows)) > 1:
		return "merged into the first", nil
	}
	return "replaces the first", nil
}

func (p *probe) severalColumns(ctx context.Context) (string, error) {
	rows, err := p.addSample(ctx, 1, 0, 1)
	switch {
	case err != nil:
		return "", err
	case len(rows) > 1:
		return "split, " + describeIdentities(rows), nil
	case rows[0].Columns != p.sample.columns[:2].String():
		return fmt.Sprintf("respelled as %q", rows[0].Columns), nil
	}
	return asSent, nil
}

func describeIdentities(rows []mpclient.Row) string {
	if len(identities(rows)) == 1 {
		return "under one identity"
	}
	return "each under its own identity"
}

func (p *probe) letterCase(ctx context.Context) (string, error) {
	row, err := p.sample.row(2, 0)
	if err != nil {
		return "", err
	}
	row.Feed, row.Columns = otherCase(row.Feed), otherCase(row.Columns)
	for name, value := range row.KeysMap {
		row.KeysMap[name] = otherCase(value)
	}
	rows, err := p.add(ctx, row)
	if err != nil {
		return "", err
	}
	if got := rows[0]; got.Feed != row.Feed || got.Columns != row.Columns || keyParts(got) != keyParts(row) {
		return "respelled", nil
	}
	return asSent, nil
}

func otherCase(text string) string {
	if lower := strings.ToLower(text); lower != text {
		return lower
	}
	return strings.ToUpper(text)
}

func (p *probe) companyColumns(ctx context.Context) (string, error) {
	const field = "companyMdColumns"
	row, err := p.sample.row(3, 0)
	if err != nil {
		return "", err
	}
	row.Extra = map[string]json.RawMessage{field: json.RawMessage(`"probe"`)}
	rows, err := p.add(ctx, row)
	if err != nil {
		return "", err
	}
	if _, ok := rows[0].Extra[field]; !ok {
		return "dropped from a posted row", nil
	}
	return "kept in a posted row", nil
}

func (p *probe) severalKeys(ctx context.Context) (string, error) {
	other := sample{feed: p.multiKeyFeed}
	if err := other.complete(ctx, p.api); err != nil {
		return "", fmt.Errorf("%w; choose another -multi-key-feed", err)
	}
	if len(other.keyNames) < 2 {
		return "", errNoMultiKeyFeed
	}
	p.multiKeySample = &other
	row, err := other.row(0, 0)
	if err != nil {
		return "", err
	}
	rows, err := p.add(ctx, row)
	if err != nil {
		return "", err
	}
	if len(rows[0].KeysMap) > 0 {
		return "given by name", nil
	}

	values := other.values(0)
	for _, separator := range []string{",", ";"} {
		if strings.EqualFold(rows[0].Keys, strings.Join(values, separator)) {
			return fmt.Sprintf("joined by %q, in the feed's order", separator), nil
		}
	}
	return fmt.Sprintf("UNEXPECTED: %q comes as %q", values, rows[0].Keys), nil
}

// newPattern returns a row for a new series, which matches no key.
func (p *probe) newPattern() mpclient.Row {
	p.patterns++
	return mpclient.Row{Type: mpclient.TypeWild, Feed: p.sample.feed, Columns: p.sample.columns[0], Pattern: unmatchedPattern(p.patterns)}
}

func unmatchedPattern(number int) string { return fmt.Sprintf("no_such_key_%d.*", number) }

// awaitMore waits for the list to grow by some rows, and returns by how many it did.
func (p *probe) awaitMore(ctx context.Context, more int) (int, error) {
	before := len(p.list.Rows)
	_, err := p.awaitContent(ctx, func(list *mpclient.List) bool { return len(list.Rows) >= before+more })
	return len(p.list.Rows) - before, err
}

func (p *probe) patternRow(ctx context.Context) (string, error) {
	row, before := p.newPattern(), p.list.Rows
	if err := p.api.AddRows(ctx, p.name, []mpclient.Row{row}); err != nil {
		return "", err
	}
	added, err := p.awaitMore(ctx, 1)
	if p.patternsWork = added > 0; !p.patternsWork {
		return "", errors.Join(err, errDropped)
	}
	p.identityLog.note("adding", before, p.list)
	if !slices.ContainsFunc(p.list.Rows, func(got mpclient.Row) bool { return got.Pattern == row.Pattern }) {
		return "UNEXPECTED: read back without its pattern", nil
	}
	return asSent, nil
}

func (p *probe) badRow(ctx context.Context) (string, error) {
	if !p.patternsWork {
		return "", errNoPatterns
	}
	good, bad := p.newPattern(), p.newPattern()
	bad.Columns = "no_such_column"
	refusal := p.api.AddRows(ctx, p.name, []mpclient.Row{good, bad})
	if endsProbe(refusal) {
		return "", refusal
	}
	added, err := p.awaitMore(ctx, 2)
	switch {
	case err != nil:
		return "", err
	case added == 2:
		return "both rows are kept", nil
	case refusal == nil && added == 1:
		return "the bad row is dropped without an error", nil
	case refusal == nil:
		return "both rows are dropped without an error", nil
	case isOutage(refusal):
		return "", refusal
	case added == 1:
		return fmt.Sprintf("status %d, but the good row is kept", mpclient.Status(refusal)), nil
	}
	return fmt.Sprintf("rejected whole, with status %d", mpclient.Status(refusal)), nil
}

// isOutage reports a failure that says nothing about a row. A 500 may be how one is refused.
func isOutage(err error) bool {
	return mpclient.Status(err) != http.StatusInternalServerError && (mpclient.IsTransient(err) || mpclient.IsUnclear(err))
}

// unknownKey shows whether the row of an expired contract could be posted again.
func (p *probe) unknownKey(ctx context.Context) (string, error) {
	row, err := p.sample.row(0, 0)
	if err != nil {
		return "", err
	}
	for name := range row.KeysMap {
		row.KeysMap[name] = "absent"
	}
	refusal := p.api.AddRows(ctx, p.name, []mpclient.Row{row})
	if endsProbe(refusal) {
		return "", refusal
	}
	added, err := p.awaitMore(ctx, 1)
	switch {
	case err != nil:
		return "", err
	case added > 0:
		return "the row is taken", nil
	case refusal == nil:
		return "the row is dropped without an error", nil
	case isOutage(refusal):
		return "", refusal
	}
	return fmt.Sprintf("the row is refused, with status %d", mpclient.Status(refusal)), nil
}

func (p *probe) concurrentWrites(ctx context.Context) (string, error) {
	const writers = 4
	if !p.patternsWork {
		return "", errNoPatterns
	}
	var writes errgroup.Group
	for range writers {
		rows := []mpclient.Row{p.newPattern()}
		writes.Go(func() error { return p.api.AddRows(ctx, p.name, rows) })
	}
	// Wait even after a failure, so that no late row confuses the next check.
	failure := writes.Wait()
	added, err := p.awaitMore(ctx, writers)
	return fmt.Sprintf("%d of %d kept", added, writers), errors.Join(failure, err)
}
