package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/pull"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

type pullOptions struct {
	cycleOptions
	names        []string
	plan         string
	edits, check bool
}

func newPull(a *app) *cobra.Command {
	var opts pullOptions
	cmd := &cobra.Command{
		Use:   "pull [LIST...] [--edits [-- OPTION...]]",
		Short: "Keep edits that were made in the web interface",
		Long: `Write what was changed on the server into the sheets and lists.yaml, for the named lists
or for all. Only the lines that differ are changed, so the Git diff is the edit and nothing
else. Nothing is changed on the server.

With --edits it takes only the edits that were made elsewhere, so a change that is not
applied yet survives. It also takes out a list that was deleted. For that it makes a plan,
and arguments after "--" go to that. With --plan it takes the edits from a plan of yours,
as "terraform show -json" prints it, and needs no credentials.

With neither, the server wins: that also takes back changes that are not applied yet.

What it cannot pull, such as a conflict, or an edit to a workbook or to rows in a .tf file,
it names with the change to make by hand. It then exits with 1.`,
		Example: `  marketplace pull --edits
  marketplace pull fx_rates`,
		Args:              withUsage(opts.takeArguments),
		ValidArgsFunction: completeListNames(&opts.dir),
		RunE:              func(cmd *cobra.Command, _ []string) error { return runPull(cmd.Context(), a, opts) },
	}
	cmd.Flags().BoolVar(&opts.edits, "edits", false, "take only the edits that were made elsewhere, and keep changes that are not applied yet")
	cmd.Flags().StringVar(&opts.plan, "plan", "", "take only the edits that the plan in this JSON `file` has found (- for standard input)")
	cmd.Flags().BoolVar(&opts.check, "check", false, "change no file, and exit with 3 if there is an edit to pull")
	a.addCycleFlags(cmd, &opts.cycleOptions)
	return cmd
}

func (o *pullOptions) takeArguments(cmd *cobra.Command, args []string) (err error) {
	switch hasPlan := cmd.Flags().Changed("plan"); {
	case hasPlan && o.plan == "":
		return errors.New("--plan needs the name of a file. To have the plan made for you, use --edits")
	case hasPlan && o.edits:
		return errors.New("--edits makes its own plan, so leave out --plan")
	case o.edits:
		args = o.takePlanArguments(cmd, args)
	case o.program != "":
		// Going on would take back the changes that --edits keeps.
		return errors.New("only --edits runs Terraform, so add that")
	}
	o.names, err = distinctNames(args)
	return err
}

func runPull(ctx context.Context, a *app, opts pullOptions) error {
	open := repository.Open
	if opts.edits {
		// Of a configuration without sheets, it can still say what to change.
		open = repository.OpenAny
	}
	repo, err := open(opts.dir)
	if err != nil {
		return explainFileError(err)
	}
	gather := editsOnServer
	if opts.edits || opts.plan != "" {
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
	read := func() (*tfplan.Plan, error) { return a.readPlan(ctx, opts.plan) }
	if opts.edits {
		read = func() (*tfplan.Plan, error) { return a.mergedPlan(ctx, opts.cycleOptions) }
	}
	plan, err := read()
	if err != nil {
		return nil, err
	}
	if plan.Errored || plan.Incomplete {
		a.warnf(`Warning: this plan did not finish. Its edits are real, but it may lack those of a list that it did not read. Mend what "marketplace plan" reports, and pull again.`)
	}
	return pull.FromPlan(repo, plan, opts.names)
}
