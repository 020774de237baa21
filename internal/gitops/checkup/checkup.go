// Package checkup is "marketplace check": it finds the dead rows of lists on the
// server, takes their lines out of the sheets if asked, and reports both.
package checkup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Request says what to check.
type Request struct {
	// Names are the lists. None means all of the repository's.
	Names []string
	// Dir holds the repository. There need be none if lists are named and nothing is pruned.
	Dir string
	// Prune holds the statuses whose lines are taken out of the sheets.
	Prune []health.Status
	// These are for the report. GivenDir is Dir if the user had to name it.
	Host, Account, GivenDir string
}

// Report is the outcome of a check.
type Report struct {
	Request
	Date time.Time
	// Checked counts the distinct series whose health is known, and ListCount all lists.
	Checked, ListCount int
	// Lists are those with findings, worst first.
	Lists []*List
	// UnreadNames are the .tf files with lists that only Terraform can name.
	UnreadNames []string
}

// List is what was found in one list.
type List struct {
	Name     string
	Findings []Finding
	// Pruning is nil unless lines were to go.
	Pruning *Pruning

	// declared has no name if the repository lacks the list.
	declared repository.List
	targets  []health.Target
	// unclear holds why the stale_after of a series cannot be read.
	unclear map[series.Key]error
}

// Finding is a dead series, or one that could not be checked. Its feed is blank
// if that goes for the whole list.
type Finding struct {
	health.Finding
	// Kept says why pruning leaves the series' line alone, if it does.
	Kept   Reason
	Pruned bool

	// hasNoSheet says that advice on lines is of no use for this row.
	hasNoSheet bool
}

// Run reads every list and series before it changes a file, so a run that fails leaves none changed.
func Run(ctx context.Context, reader bulk.Reader, req Request) (*Report, error) {
	var declared map[string]repository.List
	repo, err := repository.Open(req.Dir)
	if err == nil {
		declared = repo.Lists()
	} else if needsOne := len(req.Names) == 0 || len(req.Prune) > 0; needsOne || !errors.Is(err, repository.ErrNoRepository) {
		return nil, err
	}
	report := &Report{Request: req, Date: time.Now().UTC()}
	names := req.Names
	if len(names) == 0 {
		names, report.UnreadNames = repo.ListNames(), repo.UnreadNames()
	}
	if report.ListCount = len(names); len(names) == 0 && len(report.UnreadNames) > 0 {
		return nil, fmt.Errorf("only Terraform can tell the names of the lists in %s: name the lists to check", strings.Join(report.UnreadNames, ", "))
	}

	lists := make([]*List, len(names))
	failures, err := bulk.ForEach(ctx, reader.Progress, "Reading lists", names, func(ctx context.Context, i int) error {
		lists[i] = &List{Name: names[i], declared: declared[names[i]]}
		return lists[i].read(ctx, reader, repo, req.Dir)
	})
	if err == nil {
		report.Checked, err = examine(ctx, reader, lists)
	}
	if err != nil {
		return nil, err
	}

	for i, list := range lists {
		if failures[i] != nil {
			list.Findings = []Finding{{Finding: health.Finding{Verdict: &health.Verdict{Status: health.Unknown, Err: failures[i]}}}}
		}
		if len(list.Findings) > 0 {
			list.prune(repo, req.Prune)
			report.Lists = append(report.Lists, list)
		}
	}
	slices.SortStableFunc(report.Lists, func(a, b *List) int {
		return cmp.Or(cmp.Compare(a.worst().Rank(), b.worst().Rank()), cmp.Compare(deadRows(b.Findings), deadRows(a.Findings)))
	})
	return report, nil
}

// read takes the list's series from the server, and their stale_after from its sheet.
func (l *List) read(ctx context.Context, reader bulk.Reader, repo *repository.Repository, dir string) error {
	silences, err := l.silences(dir)
	if err != nil {
		return err
	}
	snapshot, view, err := reader.Read(ctx, l.Name, nil)
	if errors.Is(err, mpclient.ErrListMissing) {
		return l.errMissing()
	} else if err != nil {
		return err
	}
	// The sheet can tell how the keys of a row split, when its feed no longer does.
	if len(view.Untouchable) > 0 && l.hasSheet() {
		pull, err := repo.StartPull(l.declared)
		if err != nil {
			return err
		}
		maps.Copy(view.Series, pull.Rows())
	}

	l.targets, l.unclear = health.TargetsOf(snapshot, view.Series), map[series.Key]error{}
	for i := 0; i < len(l.targets) && len(silences) > 0; i++ {
		key := l.targets[i].Series.Key()
		switch silence := silences[key]; {
		case silence.Err != nil:
			l.unclear[key] = fmt.Errorf("%s, %w", l.declared.SheetPath(), silence.Err)
		case silence.Never:
			l.targets[i].StaleAfter = health.Never
		default:
			l.targets[i].StaleAfter = silence.Days
		}
	}
	return nil
}

func (l *List) hasSheet() bool {
	return l.declared.Rows == manifest.RowsInSheet && l.declared.File != ""
}

func (l *List) silences(dir string) (map[series.Key]sheet.Silence, error) {
	if !l.hasSheet() {
		return nil, nil
	}
	raw, err := os.ReadFile(filepath.Join(dir, filepath.FromSlash(l.declared.SheetPath())))
	if err != nil {
		return nil, err
	}
	silences, err := sheet.StaleAfter(raw, l.declared.Tab)
	if err != nil && !errors.Is(err, sheet.ErrNoRows) {
		return nil, fmt.Errorf("%s: %w", l.declared.SheetPath(), err)
	}
	return silences, nil
}

func (l *List) errMissing() error {
	if l.declared.Name == "" {
		return errors.New("the server has no such list: check its name and letter case")
	}
	return errors.New(`the server has no such list: "marketplace plan" tells whether it was deleted, or is not applied yet`)
}

// examine checks all lists in one go, so that they share their requests.
func examine(ctx context.Context, reader bulk.Reader, lists []*List) (checked int, err error) {
	var targets []health.Target
	for _, list := range lists {
		targets = append(targets, list.targets...)
	}
	checker := health.NewChecker(reader.Client, reader.Catalog())
	checker.Progress = reader.Progress
	verdicts, err := checker.Check(ctx, targets)
	if err != nil {
		return 0, err
	}

	rest := verdicts
	for _, list := range lists {
		list.conclude(rest[:len(list.targets)])
		rest = rest[len(list.targets):]
	}
	return health.CountChecked(targets, verdicts), nil
}

func (l *List) conclude(verdicts []*health.Verdict) {
	for i := 0; i < len(l.targets) && len(l.unclear) > 0; i++ {
		if err := l.unclear[l.targets[i].Series.Key()]; err != nil && verdicts[i].Status != health.FeedGone {
			verdicts[i] = &health.Verdict{Status: health.Unknown, Err: err}
		}
	}
	for _, found := range health.FindingsOf(l.targets, verdicts) {
		l.Findings = append(l.Findings, Finding{Finding: found, Kept: l.reasonToKeep(found), hasNoSheet: !l.hasSheet()})
	}
}

func (l *List) worst() health.Status { return l.Findings[0].Status }

func deadRows(findings []Finding) (rows int) {
	for _, f := range findings {
		if f.Status.IsDead() {
			rows += f.Rows
		}
	}
	return rows
}

// Failures returns why something could not be checked or pruned.
func (r *Report) Failures() (failures []error) {
	for _, list := range r.Lists {
		for _, f := range list.Findings {
			if f.Status == health.Unknown {
				failures = append(failures, f.Err)
			}
		}
		if list.Pruning != nil && list.Pruning.Err != nil {
			failures = append(failures, list.Pruning.Err)
		}
	}
	return failures
}
