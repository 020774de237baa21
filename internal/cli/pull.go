package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/pull"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/text/words"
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
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if !opts.check {
		pull.Save(outcomes)
	}
	return printPull(a, outcomes, opts.check)
}

func editsOnServer(ctx context.Context, a *app, repo *repository.Repository, opts pullOptions) ([]pull.Outcome, error) {
	reader, err := a.newListReader()
	if err != nil {
		return nil, err
	}
	outcomes, err := pull.FromServer(ctx, reader, repo, opts.names)
	if inCode := len(repo.Lists()) - len(outcomes); len(opts.names) == 0 && inCode > 0 {
		a.warnf("This passes over %s in .tf files. To see edits to those, use --edits.", words.Counted(inCode, "list"))
	}
	return outcomes, err
}

func editsInPlan(ctx context.Context, a *app, repo *repository.Repository, opts pullOptions) ([]pull.Outcome, error) {
	plan, err := a.readPlan(ctx, opts.plan)
	if err != nil {
		return nil, err
	}
	if plan.Errored || plan.Incomplete {
		a.warnf("Warning: this plan did not finish. Its edits are real, but it may lack those of a list that it did not read.")
	}
	return pull.FromPlan(repo, plan, opts.names)
}
