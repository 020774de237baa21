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
	// The rest show only when the sheet is edited.
	KeptNoLine      Reason = "no_line"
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

// Pruning is what became of a list's sheet.
type Pruning struct {
	Sheet string
	// Lines counts the series that were taken out.
	Lines   int
	Emptied bool
	// Removals is the max_removed_rows that the next apply may need, if Limit is lower.
	Removals, Limit int
	// Err is why the sheet could not be changed.
	Err error
}

func (l *List) prune(repo *repository.Repository, statuses []health.Status) {
	chosen := map[series.Key]*Finding{}
	for i, f := range l.Findings {
		if slices.Contains(statuses, f.Status) && f.Kept == "" {
			chosen[f.Series.Key()] = &l.Findings[i]
		}
	}
	if len(chosen) == 0 {
		return
	}
	l.Pruning = &Pruning{Sheet: l.declared.SheetPath()}
	l.Pruning.Err = l.editSheet(repo, chosen)
	for _, f := range chosen {
		if !f.Pruned {
			f.Kept = cmp.Or(f.Kept, KeptNotWritten)
		}
	}
}

func (l *List) editSheet(repo *repository.Repository, chosen map[series.Key]*Finding) error {
	pull, err := repo.StartPull(l.declared)
	if err != nil {
		return err
	}
	staying := maps.Clone(pull.Rows())
	var edits repository.Edits
	for _, f := range l.Findings {
		switch line, hasLine := staying[f.Series.Key()]; {
		case chosen[f.Series.Key()] == nil:
		case hasLine:
			edits.Series = append(edits.Series, series.Change{Series: line.Series, From: f.Columns})
		default:
			chosen[f.Series.Key()].Kept = KeptNoLine
		}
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
	l.Pruning.Lines, l.Pruning.Emptied = len(pull.Taken.Series), len(staying) == 0 && len(pull.Taken.Series) > 0
	if !l.declared.Unlimited && !repo.HasOldLayout() {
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
