package simulation

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const maxSeries = 60

// scenario is all that a seed decides. It is drawn before anything runs.
type scenario struct {
	variations []string
	// routeDeletesList sends each deletion of a row to the list itself.
	routeDeletesList bool
	// size is the number of series in play. The list starts with these blocks.
	size   int
	blocks []block
	// expired is a series whose key has left its feed, and retired one that holds a
	// column that has. Either may lie outside the size.
	expired, retired int
	hasOddRow        bool

	teams []teamPlan
	edits []handEdit
	// pace bounds the time before each request, which timing draws.
	pace   time.Duration
	timing uint64
}

// span is some series, from an index on.
type span struct{ from, count int }

type block struct {
	span
	columns    uint8
	withFields bool
}

type teamPlan struct {
	// inline has the list's rows attribute, and otherwise a resource for each series.
	inline bool
	// skipsRefresh plans from state alone, as the daily cycle does.
	skipsRefresh bool
	retries      int
	runs         []runPlan
}

type runPlan struct {
	changes []configChange
	base    planBase
	// settings changes the description.
	settings bool
	faults   []mockserver.Fault
	// cancelAt and killAt count the requests of the apply. Zero is never.
	cancelAt, killAt int
}

// planBase is what a plan compares the configuration with.
type planBase int

const (
	// fromServer refreshes, and so undoes other people's edits.
	fromServer planBase = iota
	// fromState does not refresh.
	fromState
	// withEditsPulled refreshes, and plans only the team's own changes.
	withEditsPulled
)

// configChange gives some series the columns add, and takes away those of remove.
type configChange struct {
	span
	add, remove uint8
}

// handEdit is made in the web interface, right before some request.
type handEdit struct {
	before     int
	kind       string
	series     int
	column     int
	withFields bool
}

func (s scenario) String() string {
	type fields scenario
	return fmt.Sprintf("%+v", fields(s))
}

// drawer makes choices of which the first is the plainest, so that they shrink to it.
type drawer struct{ t *rapid.T }

func (d drawer) upTo(most int) int { return rapid.IntRange(0, most).Draw(d.t, "number") }

// oneIn spreads rapid's numbers, which favour the ends of their range.
func (d drawer) oneIn(n int) bool { return d.even(n) == n-1 }

func (d drawer) even(n int) int {
	bits := 0
	for range 8 {
		if bits <<= 1; rapid.Bool().Draw(d.t, "bit") {
			bits++
		}
	}
	return bits * n / 256
}

func pick[T any](d drawer, choices ...T) T { return choices[d.even(len(choices))] }

func (d drawer) span(size int) span {
	from := d.upTo(size - 1)
	return span{from, min(pick(d, 1, 1, 2, 3, 12, maxSeries), size-from)}
}

func drawScenario(t *rapid.T) scenario {
	d := drawer{t}
	s := scenario{variations: d.variations(), size: pick(d, 2, 3, 4, 4, 4, 6, 6, 6, 9, 9, 14)}
	if d.oneIn(24) { // long lists take most of the time
		s.size = pick(d, 30, maxSeries)
	}
	if s.routeDeletesList = d.oneIn(40); d.oneIn(10) {
		s.variations = append(s.variations, "locked-key="+keyText(rowOf(d.even(s.size))))
	}
	s.expired, s.retired, s.hasOddRow = s.size*4-1-d.even(s.size*4), s.size*8-1-d.even(s.size*8), d.oneIn(6)

	s.blocks = []block{{span{0, s.size}, pick[uint8](d, 0b1, 0b11, 0b11, 0b111, 0), d.oneIn(3)}}
	for range d.upTo(2) {
		s.blocks = append(s.blocks, block{d.span(s.size), pick[uint8](d, 0b100, 0b1000, 0b1100, 0b1), d.oneIn(3)})
	}
	for range pick(d, 1, 2, 2, 3) {
		team := teamPlan{inline: len(s.teams) == 0 && !d.oneIn(3), skipsRefresh: d.oneIn(2), retries: pick(d, 4, 1, 0)}
		for range 1 + d.upTo(2) {
			run := d.run(s.size)
			if team.skipsRefresh && !d.oneIn(8) {
				run.base = fromState
			}
			team.runs = append(team.runs, run)
		}
		s.teams = append(s.teams, team)
	}
	for range pick(d, 0, 1, 2, 4, 8) {
		s.edits = append(s.edits, handEdit{
			before: 1 + d.even(pick(d, 12, 40)), kind: pick(d, "remove", "remove", "remove", "add", "add", "double"),
			series: d.even(min(s.size, pick(d, 4, maxSeries))), column: d.upTo(len(columns) - 1), withFields: d.oneIn(3),
		})
	}
	s.pace, s.timing = pick(d, 100*time.Millisecond, 4*time.Millisecond, 600*time.Millisecond), uint64(d.upTo(1<<20))
	return s
}

func (d drawer) variations() (names []string) {
	// Each line is drawn from by itself. A dash is the plainest server.
	for _, line := range []string{
		"- - missing-tomcat-page missing-204 missing-null missing-400 missing-500",
		"- loose-json", "- empty-absent empty-null empty-string", "- root-key", "- respell", "- keys-semicolon keys-map",
		"- - replace-rows merge-rows", "- - split-columns",
		"- - - shared-identity identity-positions identity-renewed",
		"- - - - - - - - - - - - delete-row=404 delete-row=405 delete-row=501 delete-row=ignored delete-row-wipes delete-row-takes-feed",
		"- - - - - - - - update-list=404 update-list=405 update-list=ignored", "- put-replaces",
		"- drop-bad-rows", "- strict-keys", "- - - - - - - drop-company-columns",
		"- - omit-setting=description delimiter-names", "- - lose-concurrent-writes", "- - lag=2s",
		"- - pages-from-one page-cap=7 later-keys-shape",
	} {
		if name := pick(d, strings.Fields(line)...); name != "-" {
			names = append(names, name)
		}
	}
	return names
}

func (d drawer) run(size int) (run runPlan) {
	for range pick(d, 1, 1, 2, 3, 0) {
		change := configChange{span: d.span(size)}
		change.add, change.remove = pick[uint8](d, 0, 0, 0b100, 0b1000, 0b11), pick[uint8](d, 0, 0b1, 0b10, 0b1111, 0b1111)
		if d.oneIn(16) {
			change.add |= bogusColumn
		}
		run.changes = append(run.changes, change)
	}
	run.settings, run.base = d.oneIn(5), pick(d, fromServer, withEditsPulled)
	for range pick(d, 0, 0, 1, 1, 2) {
		run.faults = append(run.faults, mockserver.Fault{
			Kind: pick(d, mockserver.FaultErrorBefore, mockserver.FaultThrottle, mockserver.FaultErrorAfter,
				mockserver.FaultDropBefore, mockserver.FaultDropAfter, mockserver.FaultCutBody,
				mockserver.FaultStallBefore, mockserver.FaultStallAfter, mockserver.FaultLoginPage),
			Method:     pick(d, "", http.MethodPost, http.MethodDelete, http.MethodGet, http.MethodPut),
			Skip:       d.even(pick(d, 3, 12)),
			Times:      pick(d, 1, 2, -1),
			Status:     pick(d, http.StatusServiceUnavailable, http.StatusInternalServerError),
			RetryAfter: time.Second,
		})
	}
	switch d.even(10) {
	case 7, 8:
		run.cancelAt = 1 + d.even(16)
	case 9:
		run.killAt = 1 + d.even(16)
	}
	return run
}
