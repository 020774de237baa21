// Package adopt brings lists that exist on the server into a repository. It writes
// no file until every list has been read, so a run that is interrupted or cannot
// sign in leaves nothing behind.
package adopt

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/repository/layout"
	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/lists/discovery"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Request says which lists to adopt. With neither Names nor All, lists are only looked for.
type Request struct {
	Dir   string
	Names []string
	// All adds every list that the audit log mentions from the day Since.
	All   bool
	Since time.Time
	// CI is for a repository that has to be laid out.
	CI layout.CI
}

// OnlyLooks reports whether the request writes nothing.
func (r Request) OnlyLooks() bool { return len(r.Names) == 0 && !r.All }

// Result is what a run has found and done.
type Result struct {
	// Outcomes are sorted by name.
	Outcomes []Outcome
	Found    discovery.Result
	// UnreadNames holds the .tf files with a list whose name only Terraform can tell.
	UnreadNames []string
	// Layout is set if the repository had to be laid out.
	Layout *layout.Result
}

// Outcome has an Adoption or an Err, or neither for a list that is Declared already.
type Outcome struct {
	Name     string
	Adoption *repository.Adoption
	Declared repository.List
	Err      error

	// What stays on the server: rows that are no one series, the count of rows
	// that have each unmanaged field, and parts such as mappings.
	Unreadable  []reconcile.Untouchable
	RowsWith    map[string]int
	Attachments []string
}

type adopter struct {
	reader   bulk.Reader
	repo     *repository.Repository
	declared map[string]repository.List

	mu       sync.Mutex
	outcomes map[string]Outcome
}

// Run adopts the lists. One that fails does not stop the others.
func Run(ctx context.Context, reader bulk.Reader, request Request) (result Result, err error) {
	repo, err := repository.OpenAny(request.Dir)
	if err != nil {
		return result, err
	}
	if repo.HasOldLayout() && !request.OnlyLooks() {
		return result, repository.ErrOldLayout
	}
	result.UnreadNames = repo.UnreadNames()
	a := &adopter{reader: reader, repo: repo, declared: repo.Lists(), outcomes: map[string]Outcome{}}

	if request.OnlyLooks() || request.All {
		if result.Found, err = a.discover(ctx, request.Since); err != nil {
			return result, err
		}
	}
	if err := a.readNamed(ctx, request.Names); err != nil {
		return result, err
	}
	for _, name := range slices.Sorted(maps.Keys(a.outcomes)) {
		outcome := a.outcomes[name]
		outcome.Name, outcome.Declared = name, a.declared[name]
		result.Outcomes = append(result.Outcomes, outcome)
	}
	if request.OnlyLooks() {
		return result, nil
	}
	result.Layout, err = write(request, result.Outcomes)
	return result, err
}

func (a *adopter) discover(ctx context.Context, since time.Time) (discovery.Result, error) {
	step, end := a.reader.Progress.Start("Looking for lists", -1)
	defer end()
	found, err := discovery.Search(ctx, a.reader.Client, since, func(ctx context.Context, name string) error {
		defer step()
		return a.read(ctx, name)
	})
	if mpclient.Status(err) != 0 && !bulk.IsSignInRefused(err) {
		return found, fmt.Errorf("%w. Adopting lists by their names needs no audit log", err)
	}
	maps.DeleteFunc(a.outcomes, func(name string, _ Outcome) bool {
		_, isList := slices.BinarySearch(found.Names(), name)
		return !isList
	})
	for _, failure := range found.Failures {
		a.outcomes[failure.Name] = Outcome{Err: failure.Err}
	}
	return found, err
}

func (a *adopter) readNamed(ctx context.Context, names []string) error {
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		_, isRead := a.outcomes[name]
		if a.isSettled(name) {
			a.outcomes[name] = Outcome{}
		}
		return isRead || a.isSettled(name)
	})
	failures, err := bulk.ForEach(ctx, a.reader.Progress, "Reading lists", names, func(ctx context.Context, i int) error { return a.read(ctx, names[i]) })
	for i, failure := range failures {
		if _, isDeclared := a.declared[names[i]]; isDeclared && errors.Is(failure, mpclient.ErrListMissing) {
			a.outcomes[names[i]] = Outcome{}
		} else if failure != nil {
			a.outcomes[names[i]] = Outcome{Err: failure}
		}
	}
	return err
}

// isSettled reports whether a list's files need nothing, whatever the server has.
func (a *adopter) isSettled(name string) bool {
	list, isDeclared := a.declared[name]
	return isDeclared && (list.Imported || list.DeclaredIn != "" || a.repo.HasOldLayout())
}

// read records the outcome of a list that the server gives.
func (a *adopter) read(ctx context.Context, name string) error {
	list, isDeclared := a.declared[name]
	var (
		outcome Outcome
		own     *repository.Pull
		owned   series.Set
	)
	if isDeclared && !a.isSettled(name) {
		if own, outcome.Err = a.repo.StartPull(list); own != nil {
			owned = own.Rows()
		}
	}
	snapshot, view, err := a.reader.Read(ctx, name, owned)
	switch {
	case err != nil:
		return err
	case own != nil:
		outcome.Adoption = repository.NewImport(own, snapshot.Settings, view.Series)
	case !isDeclared:
		outcome = whatStays(snapshot.List, view)
		outcome.Adoption, outcome.Err = repository.NewAdoption(name, snapshot.Settings, view.Series)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.outcomes[name] = outcome
	return nil
}

func whatStays(list *mpclient.List, view reconcile.View) Outcome {
	outcome := Outcome{Unreadable: view.Untouchable, RowsWith: map[string]int{}, Attachments: slices.Sorted(maps.Keys(list.Attachments()))}
	for _, row := range list.Rows {
		for field := range row.Extra {
			outcome.RowsWith[field]++
		}
	}
	return outcome
}

func write(request Request, outcomes []Outcome) (laidOut *layout.Result, err error) {
	var adoptions []*repository.Adoption
	for _, outcome := range outcomes {
		if outcome.Adoption != nil {
			adoptions = append(adoptions, outcome.Adoption)
		}
	}
	if len(adoptions) == 0 {
		return nil, nil
	}

	repo, err := repository.Open(request.Dir)
	if errors.Is(err, repository.ErrNoRepository) {
		if laidOut, err = layout.Init(layout.Request{Dir: request.Dir, CI: request.CI}); err != nil {
			return nil, err
		}
		repo, err = repository.Open(request.Dir)
	}
	if err != nil {
		return laidOut, err
	}
	return laidOut, repo.Adopt(adoptions)
}
