package checkup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/series"
)

// prunable are the statuses whose whole line is of no use.
var prunable = []health.Status{health.KeyGone, health.NoValues, health.Stale}

// ParsePrune reads statuses that are joined by commas.
func ParsePrune(text string) ([]health.Status, error) {
	var statuses []health.Status
	for word := range strings.SplitSeq(text, ",") {
		status := health.Status(strings.ToLower(strings.TrimSpace(word)))
		if !slices.Contains(prunable, status) {
			return nil, fmt.Errorf("%q cannot be pruned: choose from stale, key_gone and no_values, and mend other findings in the sheet", word)
		}
		statuses = append(statuses, status)
	}
	return statuses, nil
}

// Reason is why a line is not pruned. Its values are the words in the JSON report.
type Reason string

// A removed row may never come back whole, so the first three are by choice.
const (
	KeptPattern    Reason = "pattern"
	KeptNever      Reason = "never"
	KeptSilentFeed Reason = "silent_feed"
	KeptNoSheet    Reason = "no_sheet"
	KeptNoLine     Reason = "no_line"
	// The rest show only when the sheet is edited.
	KeptChanged     Reason = "changed"
	KeptWorkbook    Reason = "workbook"
	KeptSharedSheet Reason = "shared_sheet"
	KeptNotWritten  Reason = "not_written"
)

var obstacles = map[repository.Obstacle]Reason{
	repository.ChangedOnBothSides: KeptChanged,
	repository.InWorkbook:         KeptWorkbook,
	repository.InSharedSheet:      KeptSharedSheet,
}

func (l *List) reasonToKeep(f health.Finding) Reason {
	switch {
	case !slices.Contains(prunable, f.Status):
		return ""
	case f.Series.Kind == series.Pattern:
		return KeptPattern
	case f.StaleAfter == health.Never:
		return KeptNever
	case !f.FeedIsLive:
		return KeptSilentFeed
	case !l.hasSheet():
		return KeptNoSheet
	}
	return ""
}

func (f Finding) mayBeOutage() bool { return !f.FeedIsLive && slices.Contains(prunable, f.Status) }

// Pruning is what became of a list's sheet.
type Pruning struct {
	Sheet   string
	Emptied bool
	// Removals is the max_removed_rows that the next apply may need, if Limit is lower.
	Removals, Limit int
	// Err is why the sheet could not be changed.
	Err error
}

// prune takes out the lines with these statuses, and notes which findings have no line.
func (l *List) prune(repo *repository.Repository, statuses []health.Status) {
	if len(l.targets) == 0 || !l.hasSheet() && l.declared.Rows != manifest.NoRows {
		return
	}
	pull, err := repo.StartPull(l.declared)
	chosen := map[series.Key]*Finding{}
	for i := range l.Findings {
		switch f := &l.Findings[i]; {
		case err == nil && f.Status.IsDead() && !hasLine(pull.Rows(), f):
			f.Kept = KeptNoLine
		case slices.Contains(statuses, f.Status) && f.Kept == "":
			chosen[f.Series.Key()] = f
		}
	}
	if len(chosen) == 0 {
		return
	}

	l.Pruning = &Pruning{Sheet: l.declared.SheetPath(), Err: err}
	if err == nil {
		l.Pruning.Err = l.editSheet(pull, chosen, !repo.HasOldLayout() && !l.declared.Unlimited)
	}
	for _, f := range chosen {
		if !f.Pruned {
			f.Kept = cmp.Or(f.Kept, KeptNotWritten)
		}
	}
}

// hasLine reports whether the sheet still asks for what is dead.
func hasLine(sheet series.Set, f *Finding) bool {
	key := f.Series.Key()
	switch f.Status {
	case health.FeedGone:
		return slices.ContainsFunc(slices.Collect(maps.Keys(sheet)), func(other series.Key) bool { return other.Feed == key.Feed })
	case health.ColumnGone:
		return len(sheet[key].Columns.Intersect(f.GoneColumns)) > 0
	default:
		return len(sheet[key].Columns) > 0
	}
}

func (l *List) editSheet(pull *repository.Pull, chosen map[series.Key]*Finding, hasLimit bool) error {
	staying := maps.Clone(pull.Rows())
	var edits repository.Edits
	for key, f := range chosen {
		edits.Series = append(edits.Series, series.Change{Series: staying[key].Series, From: f.Columns})
	}
	if err := pull.Merge(edits); err != nil {
		return err
	}
	for obstacle, left := range pull.Left {
		for _, change := range left.Series {
			chosen[change.Series.Key()].Kept = obstacles[obstacle]
		}
	}
	if _, err := pull.Save(); err != nil {
		return err
	}

	for _, change := range pull.Taken.Series {
		chosen[change.Series.Key()].Pruned = true
		delete(staying, change.Series.Key())
	}
	l.Pruning.Emptied = len(staying) == 0
	if hasLimit {
		l.Pruning.weighRemovals(l.targets, staying, l.declared.MaxRemovedRows)
	}
	return nil
}

// weighRemovals counts the lines that went before this run too, as one apply removes them all.
func (p *Pruning) weighRemovals(onServer []health.Target, inSheet series.Set, limit *int) {
	removals := 0
	for _, target := range onServer {
		if _, stays := inSheet[target.Series.Key()]; !stays {
			removals++
		}
	}
	if p.Limit = *cmp.Or(limit, new(manifest.DefaultMaxRemovedRows)); removals > p.Limit {
		p.Removals = removals
	}
}
