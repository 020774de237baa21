package mockserver

import "slices"

// The guide gives these routes but not their fields, so the names are our own.

func (s *Server) getRange(c call, f *feed) response {
	p := c.params()
	columns := p.columns(f)
	keys := p.keys(f)
	if p.err != nil {
		return badRequest(p.err)
	}
	t := table{fields: slices.Concat(f.KeyNames, []string{"column", "firstDate", "lastDate"})}
	for _, key := range keys {
		for _, column := range columns {
			if points := s.data().changes(refer(f.Name, key), column); len(points) > 0 {
				first, last := points[0].date.in(serverZone()), points[len(points)-1].date.in(serverZone())
				t.add(slices.Concat(key, []string{column, first.String(), last.String()})...)
			}
		}
	}
	return s.tabulate(c, "range", t)
}

// getChanges serves what was inserted between fromDateTime and toDateTime.
func (s *Server) getChanges(c call, f *feed) response {
	p := c.params()
	from, to := p.moment("fromDateTime", serverZone()), p.moment("toDateTime", serverZone()).endOfDay()
	insertTimes := p.boolean("insertTimes", false)
	columns := p.columns(f)
	keys := p.keys(f)
	if p.err != nil {
		return badRequest(p.err)
	}

	t := table{fields: slices.Concat(f.KeyNames, []string{"column", "date", "type", "value", "previousValue"})}
	if insertTimes {
		t.fields = append(t.fields, "insertTime")
	}
	for _, key := range keys {
		for _, column := range columns {
			for _, ch := range s.data().changes(refer(f.Name, key), column) {
				if !instant(ch.inserted).within(from, to) {
					continue
				}
				record := slices.Concat(key, []string{
					column, ch.date.in(serverZone()).String(), ch.kind(), ch.value, ch.corrected().value, insertTime(ch.inserted),
				})
				t.add(record[:len(t.fields)]...)
			}
		}
	}
	return s.tabulate(c, "change", t)
}
