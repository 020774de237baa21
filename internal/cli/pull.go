package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/mpclient"
)

type pullOptions struct {
	names []string
	plan  string
	check bool
	dir   string
}

func newPull(a *app) *cobra.Command {
	var opts pullOptions
	cmd := &cobra.Command{
		Use:   "pull [LIST...]",
		Short: "Keep edits that were made in the web interface",
		Long: `Make the sheets and lists.yaml say what the server holds now. With no names, it pulls
every list. Only the lines that differ are changed, so the Git diff is the edit and
nothing else. Nothing is changed on the server.

That also takes back a change in the repository that has not been applied yet. To keep
such changes, give it a plan, as "terraform show -json" prints it. It then takes only the
edits that were made elsewhere since the last apply, and needs no credentials. A series
that was changed on both sides is named, and left as it is.

What it cannot pull, such as an edit to a workbook or to rows in a .tf file, it names with
the change to make by hand. It then exits with 1.`,
		Example: `  marketplace pull fx_rates

  terraform plan -out=saved.tfplan
  terraform show -json saved.tfplan > plan.json
  marketplace pull --plan plan.json`,
		ValidArgsFunction: completeListNames(&opts.dir),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if opts.names, err = distinctNames(args); err != nil {
				return err
			}
			if cmd.Flags().Changed("plan") && opts.plan == "" {
				return usageError{errors.New("--plan needs the name of a file")}
			}
			return runPull(cmd.Context(), a, opts)
		},
	}
	cmd.Flags().StringVar(&opts.plan, "plan", "", "take only the edits that the plan in this JSON `file` has found (- for standard input)")
	cmd.Flags().BoolVar(&opts.check, "check", false, "change no file, and exit with 3 if there is an edit to pull")
	addDirFlag(cmd, &opts.dir)
	a.addConnectionFlags(cmd)
	return cmd
}

// pullOutcome is what became of one list.
type pullOutcome struct {
	name string
	// pull is nil for a list that has neither sheet nor entry.
	pull *repository.Pull
	// inCode holds, by a resource's address, the changes to make in .tf files.
	inCode map[string][]string
	files  []string
	err    error
}

// runPull writes no file until every list has been read, so a run that is
// interrupted or cannot sign in leaves nothing behind.
func runPull(ctx context.Context, a *app, opts pullOptions) error {
	repo, err := repository.Open(opts.dir)
	if err != nil {
		return explainFileError(err)
	}
	gather := editsOnServer
	if opts.plan != "" {
		gather = editsInPlan
	}
	outcomes, err := gather(ctx, a, repo, opts)
	if err != nil {
		return err
	}
	for i, outcome := range outcomes {
		if outcome.pull != nil && outcome.err == nil && !opts.check {
			outcomes[i].files, err = outcome.pull.Save()
			outcomes[i].err = explainFileError(err)
		}
	}
	return printPull(a, outcomes, opts.check)
}

func editsOnServer(ctx context.Context, a *app, repo *repository.Repository, opts pullOptions) ([]pullOutcome, error) {
	lists, names := repo.Lists(), opts.names
	if err := checkDeclared(names, lists); err != nil {
		return nil, err
	}
	if len(names) == 0 {
		names = slices.DeleteFunc(slices.Sorted(maps.Keys(lists)), func(name string) bool { return lists[name].DeclaredIn != "" })
		if inCode := len(lists) - len(names); inCode > 0 {
			a.warnf("This passes over %s in .tf files. To see edits to those, use --plan.", counted(inCode, "list"))
		}
	}
	reader, err := a.newListReader()
	if err != nil {
		return nil, err
	}

	outcomes := make([]pullOutcome, len(names))
	failures, err := a.forEachList(ctx, "Reading lists", names, func(ctx context.Context, i int) (err error) {
		outcomes[i].pull, err = matchServer(ctx, reader, repo, lists[names[i]])
		return err
	})
	for i := range outcomes {
		outcomes[i].name, outcomes[i].err = names[i], failures[i]
	}
	return outcomes, err
}

func checkDeclared(names []string, lists map[string]repository.List) error {
	for _, name := range names {
		if _, ok := lists[name]; !ok {
			return fmt.Errorf(`the repository has no list %q. Check the name and its letter case, or bring the list in with "marketplace adopt"`, name)
		}
	}
	return nil
}

func matchServer(ctx context.Context, reader listReader, repo *repository.Repository, list repository.List) (*repository.Pull, error) {
	if list.DeclaredIn != "" {
		return nil, fmt.Errorf("it is declared in %s, which only a person can edit. With --plan, this command says what to change there", list.DeclaredIn)
	}
	pull, err := repo.StartPull(list)
	if err != nil {
		return nil, err
	}
	snapshot, view, err := reader.read(ctx, list.Name, pull.Rows())
	if errors.Is(err, mpclient.ErrListMissing) {
		return nil, errGone(list)
	} else if err != nil {
		return nil, err
	}
	return pull, pull.Match(view.Series, snapshot.Settings)
}

func errGone(list repository.List) error {
	remove := "its resources from the .tf files"
	switch {
	case list.File != "":
		remove = list.SheetPath() + " and any entry that it has in " + repository.ManifestFile
	case list.Name != "" && list.DeclaredIn == "":
		remove = "its entry in " + repository.ManifestFile
	}
	return fmt.Errorf("the server does not have this list, so an apply would create it. If it was deleted on purpose, delete %s", remove)
}
