package mockserver

import (
	"bytes"
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"
)

var contentFields = []string{
	"Type", "TSID", "Keys", "KEY_NAMES", "COL_NAMES", "NVInsertionDT", "NewValues", "PVInsertionDT", "PreviousValues",
	"PUBREASON", "PUBCOL", "PUBVAL", "PUBDATE", "PUBMD", "PUBCMD", "PUBLIST", "PUBFEED", "MATCHPATTERN", "PUBSOURCE",
	"PUBDATE_TZ",
}

// contentFilter chooses the changes that a run of a list publishes.
type contentFilter struct {
	insertedFrom, insertedTo moment
	datedFrom, datedTo       moment
	datedAfter               moment
	daysBack                 int // negative for no limit
	daysBackFrom             time.Time
	kind, delimiter          string
	history, lastValue       bool
	identities               []string // nil for every row
}

func readContentFilter(p *params) contentFilter {
	p.require("fromDateTime")
	return contentFilter{
		insertedFrom: p.moment("fromDateTime", time.UTC),
		insertedTo:   p.moment("toDateTime", time.UTC),
		datedFrom:    p.moment("fromPubDateTime", time.UTC),
		datedTo:      p.moment("toPubDateTime", time.UTC),
		datedAfter:   p.moment("backDateTime", time.UTC),
		daysBack:     p.integer("daysBack", -1, 0),
		kind:         p.choice("corrections", "update", "insert"),
		delimiter:    p.delimiter("delim", ""),
		history:      p.boolean("history", false),
	}
}

func (cf contentFilter) apply(changes []change) []change {
	var oldest moment
	if cf.daysBack >= 0 {
		oldest = instant(cf.daysBackFrom.UTC().Truncate(day).AddDate(0, 0, -cf.daysBack))
	}
	changes = slices.DeleteFunc(changes, func(c change) bool {
		return !instant(c.inserted).between(cf.insertedFrom, cf.insertedTo) ||
			!c.date.between(cf.datedFrom, cf.datedTo) ||
			!c.date.within(oldest, moment{}) ||
			(!cf.datedAfter.IsZero() && c.date.compare(cf.datedAfter) <= 0) ||
			(cf.kind != "" && c.kind() != cf.kind) ||
			(c.backfill && !cf.history)
	})
	if cf.lastValue {
		return lastForEachDate(changes)
	}
	return changes
}

func (s *Server) getContent(c call, l *list) response {
	if id := c.Query.Get("ticketId"); id != "" {
		return s.ticketContent(c, l, id)
	}
	p := c.params()
	filter := readContentFilter(p)
	filter.daysBackFrom = c.now
	if p.err != nil {
		return badRequest(p.err)
	}
	if c.Method == http.MethodPost {
		var body struct {
			IncludeRows []string `json:"includeRows"`
		}
		if err := decodeBody(c, &body); err != nil {
			return badRequest(err)
		}
		filter.identities = body.IncludeRows
	}
	s.record(s.opts.Username, EventRunList, l.name, "Ran the list")
	return s.publish(l, filter, c.now).response()
}

// publish runs a list. A series in two rows is published twice.
func (s *Server) publish(l *list, filter contentFilter, now time.Time) output {
	settings := l.visibleConfig(now).Settings
	t := table{fields: contentFields}
	for _, r := range s.identified(l, l.visibleRows(now)) {
		if filter.identities == nil || slices.Contains(filter.identities, r.Identity) {
			s.publishRow(&t, l.name, settings, r.Row, filter)
		}
	}

	delimiter := cmp.Or(filter.delimiter, settings.Delimiter)
	out := output{mediaCSV, t.csv(delimiter, settings.Format == formatCSV && settings.Header), l.contentSize}
	if s.vary.UnquotedContent {
		out.data = bytes.ReplaceAll(out.data, []byte(`"`), nil)
	}
	if settings.Format == formatXML {
		out.contentType, out.data = mediaXML, t.xml()
	}
	return out
}

func (s *Server) publishRow(t *table, listName string, settings Settings, r Row, filter contentFilter) {
	f := s.feed(r.Feed)
	if f == nil {
		return
	}
	columns, _ := f.columns(r.Columns) // a planted row with a bad column publishes nothing
	reason := "KEY"
	if r.Type == typeWild {
		reason = "PATTERN"
	}
	for _, key := range f.keysOf(r, &s.vary) {
		for _, column := range columns {
			for _, c := range filter.apply(s.data().changes(refer(f.Name, key), column)) {
				date := c.date.in(serverZone())
				t.add(c.kind(), tsid(f.Name, key), strings.Join(key, ","), strings.Join(f.KeyNames, ","),
					strings.Join(f.Columns, ","), insertTime(c.inserted), c.value,
					insertTime(c.corrected().inserted), c.corrected().value,
					reason, column, formatNumber(c.value, settings.NumberFormat), formatDate(date.Time, settings.DateFormat),
					"", r.CompanyMdColumns, listName, f.Name, r.Pattern, f.DataSource, date.Location().String())
			}
		}
	}
}

// keysOf returns the keys that a row publishes. By default a pattern must match the
// whole of one key value, or of all of them joined by semicolons.
func (f *feed) keysOf(r Row, vary *Variations) [][]string {
	if key, known := f.key(r.Keys); r.Type == typeTS && known {
		return [][]string{key}
	}
	if r.Type != typeWild {
		return nil
	}
	expression := r.Pattern
	if !vary.PatternsMatchPart {
		expression = "^(?:" + expression + ")$"
	}
	if vary.PatternsIgnoreCase {
		expression = "(?i)" + expression
	}
	pattern, err := regexp.Compile(expression)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(f.Keys), func(key []string) bool {
		return !slices.ContainsFunc(key, pattern.MatchString) && !pattern.MatchString(strings.Join(key, ";"))
	})
}
