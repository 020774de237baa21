package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/discovery"
)

type adoptOptions struct {
	names []string
	all   bool
	since time.Time
	dir   string
}

func newAdopt(a *app) *cobra.Command {
	var opts adoptOptions
	cmd := &cobra.Command{
		Use:   "adopt [LIST...]",
		Short: "Bring existing lists into a repository",
		Long: `Bring lists that exist on the server into a repository, which is laid out first if there
is none. Each list's rows go into a sheet in lists/, and its settings into lists.yaml. The
next "terraform apply" imports the lists. Neither step changes anything on the server.

With no names, it only prints the lists that it can find, and --all adopts those. The API
cannot enumerate lists, so their names come from the audit log. A list that nobody has run
or changed lately is not found: give its name, or look further back with --since.

A list that the repository has already is skipped. One that fails does not stop the others.`,
		Example: `  marketplace adopt
  marketplace adopt --all --dir our-lists
  marketplace adopt fx_rates "Gas curves"`,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if opts.names, err = distinctNames(args); err != nil {
				return err
			}
			if len(args) > 0 && !opts.all && !opts.since.IsZero() {
				return usageError{errors.New("--since says how far back to look for lists, so it needs --all or no names")}
			}
			return runAdopt(cmd.Context(), a, opts)
		},
	}
	cmd.Flags().BoolVar(&opts.all, "all", false, "adopt every list that can be found, beside those named")
	cmd.Flags().Func("since", fmt.Sprintf("look for lists in the audit log from this `date` (default %d days ago)", discovery.DefaultDays), func(text string) (err error) {
		if opts.since, err = time.Parse(time.DateOnly, text); err != nil {
			return errors.New("write a date such as 2024-01-31")
		}
		return nil
	})
	addDirFlag(cmd, &opts.dir)
	a.addConnectionFlags(cmd)
	return cmd
}

// adopter holds one run of adopt. It writes no file until every list has been
// read, so a run that is interrupted or cannot sign in leaves nothing behind.
type adopter struct {
	*app
	reader   listReader
	declared map[string]repository.List

	mu       sync.Mutex
	outcomes map[string]adoptOutcome
}

// adoptOutcome has an adoption or an error, or neither for a list that is declared already.
type adoptOutcome struct {
	adoption *repository.Adoption
	remarks  []string
	err      error
}

func runAdopt(ctx context.Context, a *app, opts adoptOptions) error {
	onlyLook := len(opts.names) == 0 && !opts.all
	declared, err := declaredLists(a, opts.dir, onlyLook)
	if err != nil {
		return err
	}
	reader, err := a.newListReader()
	if err != nil {
		return err
	}
	run := &adopter{app: a, reader: reader, declared: declared, outcomes: map[string]adoptOutcome{}}

	var found discovery.Result
	if onlyLook || opts.all {
		if found, err = run.discover(ctx, opts.since); err != nil {
			return err
		}
	}
	if onlyLook {
		return run.printFound(found)
	}
	if err := run.readNamed(ctx, opts.names); err != nil {
		return err
	}
	if opts.all {
		run.printCaveats(found)
		run.warnf("")
	}
	if err := run.write(opts.dir); err != nil {
		return err
	}
	return run.printSummary()
}

// declaredLists returns what the repository in dir has already, if there is one.
func declaredLists(a *app, dir string, onlyLook bool) (map[string]repository.List, error) {
	repo, err := repository.Open(dir)
	switch {
	case errors.Is(err, repository.ErrNoRepository):
		// A configuration of the user's own may be there.
		repo, err = repository.OpenCode(dir)
	case err == nil && repo.HasOldLayout() && !onlyLook:
		err = repository.ErrOldLayout
	}
	if err != nil {
		return nil, explainFileError(err)
	}
	for _, file := range repo.UnreadNames() {
		a.warnf("Warning: %s computes the name of a list, so this command cannot tell which list that is. Do not adopt that one.", printable(file))
	}
	return repo.Lists(), nil
}

func (run *adopter) discover(ctx context.Context, since time.Time) (discovery.Result, error) {
	bar := run.startProgress("Looking for lists", -1)
	defer bar.end()
	found, err := discovery.Search(ctx, run.reader.client, since, func(ctx context.Context, name string) error {
		defer bar.step()
		return run.read(ctx, name)
	})
	maps.DeleteFunc(run.outcomes, func(name string, _ adoptOutcome) bool {
		_, isList := slices.BinarySearch(found.Names(), name)
		return !isList
	})
	for _, failure := range found.Failures {
		run.outcomes[failure.Name] = adoptOutcome{err: failure.Err}
	}
	return found, err
}

func (run *adopter) readNamed(ctx context.Context, names []string) error {
	names = slices.DeleteFunc(names, func(name string) bool {
		_, isRead := run.outcomes[name]
		_, isDeclared := run.declared[name]
		if isDeclared {
			run.outcomes[name] = adoptOutcome{}
		}
		return isRead || isDeclared
	})
	failures, err := run.forEachList(ctx, "Reading lists", names, func(ctx context.Context, i int) error { return run.read(ctx, names[i]) })
	for i, failure := range failures {
		if failure != nil {
			run.outcomes[names[i]] = adoptOutcome{err: failure}
		}
	}
	return err
}

// read records the outcome of a list that the server gives.
func (run *adopter) read(ctx context.Context, name string) error {
	snapshot, view, err := run.reader.read(ctx, name, nil)
	if err != nil {
		return err
	}
	var outcome adoptOutcome
	if _, isDeclared := run.declared[name]; !isDeclared {
		outcome.adoption, outcome.err = repository.NewAdoption(name, snapshot.Settings, view.Series)
		outcome.remarks = slices.Concat(describeUnreadable(view.Untouchable), describeUnmanaged(snapshot.List))
	}
	run.mu.Lock()
	defer run.mu.Unlock()
	run.outcomes[name] = outcome
	return nil
}

func (run *adopter) write(dir string) error {
	var adoptions []*repository.Adoption
	for _, name := range slices.Sorted(maps.Keys(run.outcomes)) {
		if adoption := run.outcomes[name].adoption; adoption != nil {
			adoptions = append(adoptions, adoption)
		}
	}
	if len(adoptions) == 0 {
		return nil
	}

	repo, err := repository.Open(dir)
	if errors.Is(err, repository.ErrNoRepository) {
		if _, err := layOut(run.app, dir); err != nil {
			return err
		}
		run.sayf("Laid out a new repository in %s.\n", printable(repository.DescribeFolder(dir)))
		repo, err = repository.Open(dir)
	}
	if err == nil {
		err = repo.Adopt(adoptions)
	}
	return explainFileError(err)
}
