package publisher

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// task is the way of one series to its wanted columns. It sends nothing: next
// looks at the rows and says what to do, so that no step rests on a guess about
// what the server does with a second row for a series.
type task struct {
	job    *job
	series series.Series
	// drop is what the plan showed as going. Every other column that turns up
	// joins want: whoever added it after the plan must not lose it.
	want, drop series.Columns
	// had are the wanted columns that the server has held during the run.
	had series.Columns
	// extras holds the unmanaged fields, or nil, of each folded column that the
	// series had before any write. They must stay with it.
	extras map[string]extra
	// original are the identities that the series had before any write.
	original []string
	// unconfirmed rows may be another series', so they do not count until we post.
	unconfirmed bool

	// sent are the columns posted since the rows were last deleted, and beside the
	// wanted ones that were there at the last post.
	sent, beside series.Columns
	resent       bool
	swaps        int
	repairs      int
	wrote        bool
	rollback     []string
	err          error
}

// server is what a run has learnt of the server's ways.
type server struct {
	// replaces is set once a second row for a series was seen to replace the first.
	replaces bool
	// cannotRemove is why no row can be deleted.
	cannotRemove error
}

// move is the next thing to do for a series. The zero value is nothing.
type move struct {
	post series.Columns
	// partial is a post that a replacing server would lose columns by.
	partial bool
	// cover is a post that adds nothing, and only lets an old row go.
	cover bool
	// replaced is a post that mends such a loss.
	replaced bool
	remove   []string
	// swap is a removal that takes wanted columns with it, until they are posted again.
	swap bool
	// keep are the wanted columns that only the rows to remove hold.
	keep series.Columns
	err  error
}

func newTask(job *job, change series.Change, group Group) *task {
	t := &task{
		job:         job,
		series:      change.Series,
		want:        change.To,
		drop:        change.From.Minus(change.To),
		original:    group.Identities(),
		unconfirmed: group.ambiguous && len(change.From) == 0,
	}
	t.observe(group)
	return t
}

func (t *task) observe(group Group) {
	staying := group.Columns().Minus(t.drop)
	t.want, t.had = t.want.Union(staying), t.had.Union(staying)
	if t.wrote {
		return
	}
	for _, row := range group.Rows {
		if t.extras == nil {
			t.extras = map[string]extra{}
		}
		for _, column := range series.ParseColumns(series.Fold(row.Columns)) {
			if t.extras[column] == nil {
				t.extras[column] = row.Extra
			}
		}
	}
}

// exposed reports whether our own writes have left wanted columns out.
func (t *task) exposed(group Group) bool { return t.wrote && !group.Columns().Covers(t.had) }

func (t *task) next(group Group, s server) move {
	held := group.Columns()
	missing := t.want.Minus(held)
	switch {
	case t.unconfirmed && !t.wrote:
		return move{post: t.withSameExtra(t.want), partial: true}
	case group.Pinned != "" && len(missing) > 0:
		return move{err: fmt.Errorf("%w: %s", ErrPinned, group.Pinned)}
	case group.Pinned != "":
		return move{}
	}

	kept, stale := t.partition(group)
	need := t.want.Minus(kept)
	if len(need) == 0 {
		return move{remove: identities(stale)}
	}
	if len(t.sent) > 0 && !held.Covers(t.beside) && !t.resent {
		return move{post: t.want, replaced: true}
	}

	// A second row for columns that are there helps only if the first can go,
	// and not where the rows of a series are seen to share an identity.
	unsent := need.Minus(t.sent)
	if !s.replaces && (s.cannotRemove != nil || slices.ContainsFunc(stale, t.sharesIdentity)) {
		unsent = unsent.Intersect(missing)
	}
	switch {
	case len(unsent) > 0 && s.replaces:
		return move{post: t.want}
	case len(unsent) > 0:
		post := t.withSameExtra(unsent)
		return move{post: post, partial: !post.Covers(t.want.Minus(missing)), cover: len(missing) == 0}
	}

	switch err := t.checkExtras(group, need); {
	case len(missing) > 0:
		return move{err: ErrDropped}
	case err != nil:
		return move{err: err}
	case t.swaps > len(t.original):
		return move{err: ErrUnsettled}
	}
	// The server merged the new row into the old one, or gave both one identity.
	return move{remove: identities(stale), swap: true, keep: need}
}

// bundle is the rows that share an identity, and so can only go together.
type bundle struct {
	identity string
	rows     []mpclient.Row
	columns  series.Columns
	cells    int
}

func (b bundle) repeats() bool { return b.cells > len(b.columns) }

// sharesIdentity still lets a row with unmanaged fields be posted once, to see
// whether they come back before the old row goes.
func (t *task) sharesIdentity(b bundle) bool {
	return b.repeats() || len(b.rows) > 1 && t.anyExtra() == nil
}

func identities(bundles []bundle) []string {
	var identities []string
	for _, b := range bundles {
		identities = append(identities, b.identity)
	}
	return identities
}

func bundles(group Group) []bundle {
	var bundles []bundle
	for _, row := range group.Rows {
		if len(bundles) == 0 || bundles[len(bundles)-1].identity != row.Identity {
			bundles = append(bundles, bundle{identity: row.Identity})
		}
		b, columns := &bundles[len(bundles)-1], series.ParseColumns(row.Columns)
		b.rows, b.columns, b.cells = append(b.rows, row), b.columns.Union(columns), b.cells+len(columns)
	}
	return bundles
}

// partition chooses rows that can stay as they are, the widest and oldest first,
// so that no column is published twice. It returns their columns, and the rest.
func (t *task) partition(group Group) (kept series.Columns, stale []bundle) {
	age := func(b bundle) int {
		if slices.Contains(t.original, b.identity) {
			return 0
		}
		return 1
	}
	all := bundles(group)
	slices.SortStableFunc(all, func(a, b bundle) int {
		return cmp.Or(cmp.Compare(len(b.columns), len(a.columns)), cmp.Compare(age(a), age(b)))
	})
	for _, b := range all {
		bare := slices.ContainsFunc(b.rows, func(row mpclient.Row) bool { return len(t.bareColumns(row)) > 0 })
		if bare || b.repeats() || !t.want.Covers(b.columns) || len(kept.Intersect(b.columns)) > 0 {
			stale = append(stale, b)
		} else {
			kept = kept.Union(b.columns)
		}
	}
	return kept, stale
}
