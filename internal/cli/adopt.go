package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/adopt"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/discovery"
)

func newAdopt(a *app) *cobra.Command {
	var opts adopt.Request
	cmd := &cobra.Command{
		Use:   "adopt [LIST...]",
		Short: "Bring existing lists into a repository",
		Long: `Bring lists that exist on the server into a repository, which is laid out first if there
is none. Each list's rows go into a sheet in lists/, and its settings into lists.yaml. The
next "marketplace apply" imports the lists. Neither step changes anything on the server.

With no names, it only prints the lists that it can find, and --all adopts those. The API
cannot enumerate lists, so their names come from the audit log. A list that nobody has run
or changed lately is not found: give its name, or look further back with --since.

A list that the repository has already is skipped, but a sheet that was saved for a list
that exists is kept, and marked for import. One list that fails does not stop the others.`,
		Example: `  marketplace adopt
  marketplace adopt --all --dir our-lists
  marketplace adopt fx_rates "Gas curves"`,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if opts.Names, err = distinctNames(args); err != nil {
				return err
			}
			if len(args) > 0 && !opts.All && !opts.Since.IsZero() {
				return usageError{errors.New("--since says how far back to look for lists, and named ones need no looking for: leave it out, or add --all to adopt the others too")}
			}
			return runAdopt(cmd.Context(), a, opts)
		},
	}
	cmd.Flags().BoolVar(&opts.All, "all", false, "adopt every list that can be found, beside those named")
	cmd.Flags().Func("since", fmt.Sprintf("look for lists in the audit log from this `date` (default %d days ago)", discovery.DefaultDays), func(text string) (err error) {
		if opts.Since, err = time.Parse(time.DateOnly, text); err != nil {
			return errors.New("write a date such as 2024-01-31")
		}
		return nil
	})
	addCIFlag(cmd, &opts.CI)
	addDirFlag(cmd, &opts.Dir)
	cmd.PreRun = func(cmd *cobra.Command, _ []string) {
		find := repository.Find
		if cmd.Flags().Changed("dir") {
			find = repository.FindOrNew
		}
		opts.Dir = find(opts.Dir)
	}
	a.addConnectionFlags(cmd)
	return cmd
}

func runAdopt(ctx context.Context, a *app, request adopt.Request) error {
	reader, err := a.newListReader()
	if err != nil {
		return err
	}
	result, err := adopt.Run(ctx, reader, request)
	for _, file := range result.UnreadNames {
		a.warnf("Warning: %s may declare a list whose name only Terraform can tell. Do not adopt that one, or else delete its sheet and its entry before you apply.", printable(file))
	}
	if err != nil {
		return explainFileError(err)
	}
	if request.OnlyLooks() {
		printFoundLists(a, result)
		return nil
	}
	if request.All {
		printSearchCaveats(a, result.Found)
		a.warnf("")
	}
	if result.Layout != nil {
		warnOfLayout(a, result.Layout)
		a.sayf("Laid out a new repository in %s.\n", printable(repository.DescribeFolder(request.Dir)))
	}
	return printAdoptions(a, request.Dir, result.Outcomes)
}
