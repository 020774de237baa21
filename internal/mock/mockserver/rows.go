package mockserver

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"
)

func (s *Server) addRows(c call, l *list) response {
	var sent []sentRow
	if err := decodeBody(c, &sent); err != nil {
		return badRequest(err)
	}
	rows, err := s.acceptRows(sent, s.postedRow)
	if err != nil {
		return badRequest(err)
	}
	for _, r := range rows {
		s.store(l, r, s.shows(c))
	}
	if len(rows) > 0 {
		s.record(s.opts.Username, EventAddRows, l.name, rowsDetail("Added", rows[0].Row, len(rows)))
	}
	return done()
}

func (s *Server) postedRow(sent sentRow) (storedRow, error) {
	if sent.Keys.given && sent.KeysMap == nil {
		return storedRow{}, errors.New("a posted row gives its keys as keysMap")
	}
	if s.vary.DropCompanyColumns {
		sent.CompanyMdColumns = scalar{}
	}
	return s.validRow(sent)
}

// acceptRows returns the good rows of a batch, or the error of the first bad one.
func (s *Server) acceptRows(sent []sentRow, read func(sentRow) (storedRow, error)) ([]storedRow, error) {
	rows := make([]storedRow, 0, len(sent))
	for _, in := range sent {
		r, err := read(in)
		switch {
		case err == nil:
			rows = append(rows, r)
		case !s.vary.DropBadRows:
			return nil, fmt.Errorf("invalid row: %w", err)
		}
	}
	return rows, nil
}

// store adds a new row in the way that this server treats a second row for a series.
func (s *Server) store(l *list, r storedRow, shows time.Time) {
	if held := l.bySeries[r.series()]; len(held) > 0 {
		switch s.vary.SecondRow {
		case Append:
		case Replace:
			l.remove(held, shows)
		case Merge:
			added := newColumns(r, held)
			if !s.vary.SplitColumns {
				merged := *held[0]
				merged.Columns = strings.Join(append(splitNames(merged.Columns), added...), ",")
				merged.CompanyMdColumns = cmp.Or(r.CompanyMdColumns, merged.CompanyMdColumns)
				l.remove(held[:1], shows)
				s.insert(l, merged, shows)
				return
			}
			r.Columns = strings.Join(added, ",")
		}
	}

	if !s.vary.SplitColumns {
		s.insert(l, r, shows)
		return
	}
	for _, column := range splitNames(r.Columns) {
		r.Columns = column
		s.insert(l, r, shows)
	}
}

// newColumns returns the columns of r that none of the held rows has.
func newColumns(r storedRow, held []*storedRow) []string {
	return slices.DeleteFunc(splitNames(r.Columns), func(column string) bool {
		return slices.ContainsFunc(held, func(h *storedRow) bool { return indexFold(splitNames(h.Columns), column) >= 0 })
	})
}

func (s *Server) deleteRow(c call, l *list) response {
	rows := s.rowsKnownAs(l, c.args[1])
	if len(rows) == 0 {
		return failure(http.StatusNotFound, "No row has the identity "+c.args[1])
	}
	switch target := rows[0]; {
	case indexFold(s.vary.LockedKeys, strings.Join(target.Keys, ";")+target.Pattern) >= 0:
		return failure(http.StatusForbidden, "This row is locked")
	case s.vary.DeleteRowWipes:
		rows = l.liveRows()
	case s.vary.DeleteRowTakesFeed:
		rows = slices.DeleteFunc(l.liveRows(), func(r *storedRow) bool { return fold(r.Feed) != fold(target.Feed) })
	}
	s.record(s.opts.Username, EventDeleteRows, l.name, rowsDetail("Deleted", rows[0].Row, len(rows)))
	l.remove(rows, s.shows(c))
	return done()
}
