package mpclient

import (
	"cmp"
	"context"
	"errors"
	"net/http"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
)

// ErrEmptyFormula is an empty answer to a formula, which is how one may fail.
var ErrEmptyFormula = errors.New("the formula gave no output, which is also how the server answers one that fails")

// FormulaResult is the output of a formula, which has no header.
type FormulaResult struct {
	CSV  string
	Rows [][]string
}

// RunFormula runs JavaScript on the server. The POST only reads, so it is
// retried, and works under ReadOnly.
func (c *Client) RunFormula(ctx context.Context, script string) (FormulaResult, error) {
	r := transport.Request{Method: http.MethodPost, Path: transport.Path("formulas", "run", "js"), Accept: transport.CSV, ContentType: "text/plain", Body: []byte(script)}
	text, err := c.fetchText(ctx, r, c.vetTable(r))
	if err != nil {
		return FormulaResult{}, err
	}
	if text == "" {
		return FormulaResult{}, r.Failure(0, ErrEmptyFormula)
	}

	result, tally := FormulaResult{CSV: text}, Tally{size: len(text)}
	for cells, err := range lenient.CSVLines(text, ',') {
		if err := cmp.Or(err, tally.addTexts(cells)); err != nil {
			return FormulaResult{}, unreadable(r, err)
		}
		result.Rows = append(result.Rows, cells)
	}
	return result, nil
}
