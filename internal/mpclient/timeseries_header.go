package mpclient

import (
	"slices"
	"strings"
)

// The header of a time series has cells such as "Rate(AUD | Euro, daily)". The
// server quotes none, so a CSV reader cuts them at each delimiter they hold.

// joinHeader puts the pieces of a header together again. Parentheses in a
// description need not pair up, so the lines below decide between two readings.
func joinHeader(pieces []string, delimiter string, lines [][]string) []string {
	paired := joinPieces(pieces, delimiter, func(_ string, opened, closed int) bool { return closed >= opened })
	if len(lines) == 0 || len(paired) == len(lines[0]) {
		return paired
	}
	ended := joinPieces(pieces, delimiter, func(last string, opened, _ int) bool { return opened == 0 || strings.HasSuffix(last, ")") })
	if len(ended) == len(lines[0]) {
		return ended
	}
	return paired
}

// joinPieces ends a cell wherever complete says so, given the cell's last piece
// and its counts of parentheses.
func joinPieces(pieces []string, delimiter string, complete func(last string, opened, closed int) bool) []string {
	var cells []string
	var start, opened, closed int
	for i, piece := range pieces {
		opened, closed = opened+strings.Count(piece, "("), closed+strings.Count(piece, ")")
		if complete(piece, opened, closed) || i == len(pieces)-1 {
			cells = append(cells, strings.Join(pieces[start:i+1], delimiter))
			start, opened, closed = i+1, 0, 0
		}
	}
	return cells
}

// label reads a header cell as a series without values.
func (q SeriesQuery) label(cell string) Series {
	cell = strings.TrimSpace(cell)
	open := q.labelStart(cell)
	if open < 0 {
		return Series{Column: Enumeration(q.Columns).spell(cell), Key: q.loneKey()}
	}
	key, description, _ := strings.Cut(cell[open+1:len(cell)-1], " | ")
	return Series{Column: Enumeration(q.Columns).spell(cell[:open]), Key: key, Description: description}
}

// labelStart finds the parenthesis before the key, or gives -1. A column's own
// name may hold parentheses too, as in "Price (USD)".
func (q SeriesQuery) labelStart(cell string) int {
	named := func(text string) bool {
		return slices.ContainsFunc(q.Columns, func(column string) bool { return strings.EqualFold(column, text) })
	}
	if !strings.HasSuffix(cell, ")") || named(cell) {
		return -1
	}
	for _, column := range q.Columns {
		if n := len(column); n < len(cell) && cell[n] == '(' && strings.EqualFold(cell[:n], column) {
			return n
		}
	}
	for i := 1; i < len(cell); i++ {
		if cell[i] == '(' && cell[i-1] != ' ' {
			return i
		}
	}
	return -1
}

// loneKey is the key that a header leaves out when only one was asked for.
func (q SeriesQuery) loneKey() string {
	if len(q.Keys) == 1 {
		for _, key := range q.Keys {
			return key
		}
	}
	return ""
}
