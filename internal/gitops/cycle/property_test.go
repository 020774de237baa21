package cycle

import (
	"context"
	"errors"
	"flag"
	"io"
	"log"
	"maps"
	"net/http"
	"os"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/dev/tfcli"
	"terraform-provider-marketplace/internal/gitops/pull"
	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/repository/layout"
	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

var (
	sequences    = flag.Int("sequences", 30, "how many sequences run on the stand-in for the CLI")
	cliSequences = flag.Int("cli-sequences", 3, "how many sequences run on the real CLI")

	// current is the mock behind the endpoint, which the environment names once for all.
	current atomic.Pointer[mockserver.Server]
	sandbox *tfcli.Sandbox
)

func TestMain(m *testing.M) {
	err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true"))
	if err == nil {
		sandbox, err = tfcli.NewSandbox(context.Background(), http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { current.Load().ServeHTTP(w, r) }))
	}
	if err != nil {
		log.Fatal(err)
	}
	defer sandbox.Close()
	m.Run()
}

func TestAnApplyKeepsBothSidesOrNamesARealConflict(t *testing.T) {
	seen := tally{}
	check(t, *sequences, func(t *rapid.T) {
		p := newPlay(t, seen)
		p.cli = &core{t: t, mock: p.mock, firm: &p.firm, state: map[string]object{}, saved: map[*terraform.Plan][]step{}}
		p.run()
	})
	t.Log(seen)
	for _, outcome := range []string{"conflict", "edit left", "edit pulled among others", "undone in one list", "undone in all"} {
		if seen[outcome] == 0 && !t.Failed() {
			t.Errorf("no sequence had the outcome %q", outcome)
		}
	}
}

func TestTheRealCLIKeepsBothSidesToo(t *testing.T) {
	seen := tally{}
	check(t, *cliSequences, func(t *rapid.T) {
		p := newPlay(t, seen)
		cli, err := terraform.Open(terraform.Options{Dir: p.dir, Program: sandbox.CLI, Log: io.Discard})
		must(t, err)
		defer cli.Close()
		_, err = layout.Init(layout.Request{Dir: p.dir})
		must(t, err)
		must(t, cli.Init(t.Context()))
		p.cli = cli
		p.run()
	})
	t.Log(seen)
}

func check(t *testing.T, count int, property func(*rapid.T)) {
	t.Helper()
	must(t, flag.Set("rapid.checks", toJSON(t, count)))
	rapid.Check(t, property)
}

// tally counts outcomes, to show that the sequences reach them.
type tally map[string]int

// play is one sequence: a firm's changes and its colleagues' edits, over a few applies.
type play struct {
	t    *rapid.T
	seen tally
	mock *mockserver.Server
	dir  string
	cli  driver
	// base is the repository as it was last applied.
	base, firm firm
}

func newPlay(t *rapid.T, seen tally) *play {
	dir, err := os.MkdirTemp(sandbox.Dir, "firm")
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(dir)) })
	p := &play{t: t, seen: seen, mock: mockserver.New(mockserver.Options{}), dir: dir, base: firm{}, firm: firm{}}
	current.Store(p.mock)
	return p
}

var changing = []string{plain, guarded, shared}

func (p *play) run() {
	p.firm[anchor] = declared{}
	for _, name := range changing {
		p.firm[name] = declared{content: drawContent(p.t), unprotected: rapid.Bool().Draw(p.t, "unprotected")}
	}
	p.apply()
	for range 2 {
		for range rapid.IntRange(2, 7).Draw(p.t, "moves") {
			if name := rapid.SampledFrom(changing).Draw(p.t, "list"); rapid.Bool().Draw(p.t, "in the repository") {
				p.change(name)
			} else {
				p.edit(name)
			}
		}
		if rapid.Bool().Draw(p.t, "pulls") {
			p.pull(rapid.SampledFrom(changing).Draw(p.t, "pulled list"))
		}
		if !p.apply() {
			return
		}
	}
	p.pull(changing...)
	if p.apply() {
		if r := p.survey().verdict(Result{}); r.Status != Done {
			p.t.Fatalf("after a pull and an apply there is drift:\n%s", p.shown(Cycle{}.result(p.t.Context(), p.survey())))
		}
	}
}

func (p *play) change(name string) {
	list, isDeclared := p.firm[name]
	served, isServed := readServer(p.mock)[name]
	_, isStored := p.base[name]
	switch move := rapid.IntRange(0, 7).Draw(p.t, "move"); {
	case !isDeclared && isServed && move < 6:
		list = declared{content: ownedPart(name, served, content{}), imported: true}
	case !isDeclared:
		list = declared{content: drawContent(p.t), imported: isStored}
	case move == 0:
		list.unprotected = !list.unprotected
	// Row resources must leave before their list can be forgotten.
	case move == 1 && (name != shared || p.base[name].unprotected || p.base[name].rows == [3]columnSet{}):
		delete(p.firm, name)
		return
	default:
		list.content = drawChange(p.t, list.content)
	}
	p.firm[name] = list
}

func (p *play) edit(name string) {
	switch served, ok := readServer(p.mock)[name]; {
	case !ok:
		putOnServer(p.mock, name, drawContent(p.t))
	case rapid.IntRange(0, 7).Draw(p.t, "move") == 0:
		p.mock.RemoveList(name)
	default:
		putOnServer(p.mock, name, drawChange(p.t, drawChange(p.t, served)))
	}
}

func entry[V any](lists map[string]V, name string) *V {
	if list, ok := lists[name]; ok {
		return &list
	}
	return nil
}

func (p *play) expect(name string) expectation {
	return expect(name, entry(p.base, name), entry(p.firm, name), entry(readServer(p.mock), name))
}

func (p *play) survey() *survey {
	p.firm.write(p.t, p.dir)
	s, err := takeSurvey(p.t.Context(), p.cli, false)
	must(p.t, err)
	return s
}

// pull takes the edits of some lists. It must give each of them what the server will have.
func (p *play) pull(names ...string) {
	s, expected := p.survey(), map[string]expectation{}
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return entry(p.firm, name) == nil || entry(p.base, name) == nil })
	if len(names) == 0 || s.merged.Errored {
		return
	}
	for _, name := range names {
		expected[name] = p.expect(name)
	}
	before := maps.Clone(p.firm)
	repo, err := repository.Open(p.dir)
	must(p.t, err)
	_, err = pull.Edits(repo, s.merged, names)
	must(p.t, err)
	p.firm.readBack(p.t, p.dir)
	p.pullByHand(s, names)

	for name, e := range expected {
		got := entry(p.firm, name)
		switch {
		case e.conflict && got == nil:
			p.t.Fatalf("the list %s was in conflict, and has left the repository", name)
		case e.conflict:
		case (got == nil) != (e.after == nil), got != nil && got.content != ownedPart(name, *e.after, before[name].content):
			p.t.Fatalf("the pull made %s %+v, want %+v\n%s", name, got, e.after, p.shown(Cycle{}.result(p.t.Context(), s)))
		}
	}
	if !maps.Equal(before, p.firm) && len(s.merged.Lists) > len(names) {
		p.seen["edit pulled among others"]++
	}
}

// pullByHand does to the row resources what the pull says.
func (p *play) pullByHand(s *survey, names []string) {
	for _, list := range s.merged.Lists {
		if list.Name != shared || !slices.Contains(names, shared) || list.IsWhollyInConflict() {
			continue
		}
		rows := p.firm[shared]
		for _, edit := range list.Edits {
			rows.rows[slices.Index(keys, edit.Series.Text)] = columnSetOf(edit.To)
		}
		if p.firm[shared] = rows; list.Missed() {
			delete(p.firm, shared)
		}
	}
}

func (p *play) shown(r Result) string { return r.Report.Page().Write(page.Options{}) }

func (p *play) runApply(order Order) (r Result, writes int) {
	p.firm.write(p.t, p.dir)
	p.mock.ResetRequests()
	order.Approve = func(report.Report, bool) error { return nil }
	r = Cycle{}.apply(p.t.Context(), p.cli, order)
	for _, request := range p.mock.Requests() {
		if request.Method != http.MethodGet {
			writes++
		}
	}
	return r, writes
}

// apply holds a run to the oracle, and reports whether the sequence can go on.
func (p *play) apply() bool {
	before, want := readServer(p.mock), map[string]content{anchor: {}}
	var conflicts []string
	var tripsGuard, needsImport bool
	for _, name := range changing {
		e := p.expect(name)
		if e.conflict {
			conflicts = append(conflicts, name)
		} else if e.after != nil {
			want[name] = *e.after
		}
		tripsGuard, needsImport = tripsGuard || e.tripsGuard, needsImport || e.needsImport
	}
	p.t.Logf("base %+v\nrepository %+v\nserver %+v", p.base, p.firm, before)

	r, writes := p.runApply(Order{})
	var named []string
	if r.Report.Plan != nil {
		for _, name := range changing {
			if slices.ContainsFunc(r.Report.Plan.Lists, func(l tfplan.List) bool { return l.Name == name && len(l.Conflicts) > 0 }) {
				named = append(named, name)
			}
		}
	}
	switch {
	case r.Status != Done && writes > 0:
		p.t.Fatalf("an apply that stopped has sent %d writes:\n%s", writes, p.shown(r))
	case tripsGuard && r.Status == Failed:
		p.seen["guard"]++
		return false
	case tripsGuard, r.Status == Failed, !slices.Equal(named, conflicts), (r.Status == Stopped) != (len(conflicts) > 0):
		p.t.Fatalf("want conflicts in %q, and a guard's failure: %t\n%s", conflicts, tripsGuard, p.shown(r))
	case r.Status == Stopped:
		p.seen["conflict"]++
		return p.undo(r, conflicts, want, needsImport)
	case writes > 0 && maps.Equal(before, want):
		p.t.Fatalf("the server held it all, and got %d writes:\n%s", writes, p.shown(r))
	case r.Report.Plan.CountEdits() > 0:
		p.seen["edit left"]++
	}
	p.wantServer(r, want)
	return true
}

// undo lets the repository win in the lists in conflict, or in all.
func (p *play) undo(stopped Result, names []string, want map[string]content, needsImport bool) bool {
	order, outcome := Order{Fingerprint: stopped.Report.Plan.Fingerprint(), Undo: names}, "undone in one list"
	if rapid.Bool().Draw(p.t, "undoes all") {
		names, order.Undo, outcome = changing, nil, "undone in all"
	}
	served, tripsGuard := readServer(p.mock), false
	r, writes := p.runApply(order)
	for _, name := range names {
		ours, isDeclared := p.firm[name]
		if !isDeclared {
			continue
		}
		for i, set := range served[name].rows {
			// A row resource takes only its own columns along, unless the report says that the series goes.
			if name == shared && ours.rows[i] == 0 && !showsRemoval(r, name, keys[i]) {
				ours.rows[i] = set &^ p.base[name].rows[i]
			}
		}
		want[name], tripsGuard = ours.content, tripsGuard || removals(served[name], ours.content) > limitOf(name)
	}

	switch {
	case needsImport && r.Status == Stopped && writes == 0, !needsImport && tripsGuard && r.Status == Failed && writes == 0:
		return false
	case needsImport || tripsGuard || r.Status != Done:
		p.t.Fatalf("undoing %q sent %d writes. It needs an import: %t, and trips a guard: %t\n%s", names, writes, needsImport, tripsGuard, p.shown(r))
	}
	p.seen[outcome]++
	p.wantServer(r, want)
	return true
}

func showsRemoval(r Result, name, key string) bool {
	return slices.ContainsFunc(r.Report.Plan.Lists, func(list tfplan.List) bool {
		return list.Name == name && slices.ContainsFunc(list.Changes, func(c tfplan.Change) bool { return c.Series.Text == key && c.Effect == tfplan.Removal })
	})
}

func (p *play) wantServer(r Result, want map[string]content) {
	if got := readServer(p.mock); !maps.Equal(got, want) {
		p.t.Fatalf("the server holds %+v, want %+v\n%s", got, want, p.shown(r))
	}
	p.base = maps.Clone(p.firm)
}
