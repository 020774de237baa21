package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/cycle"
	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// cycleOptions are those of each verb that runs the CLI.
type cycleOptions struct {
	dir, program  string
	planArguments []string
}

const aboutTheCLI = `It runs "init" itself, with the backend's secret settings from BACKEND_CONFIG. Arguments
after "--" go to the CLI's plan.`

func (a *app) addCycleFlags(cmd *cobra.Command, opts *cycleOptions) {
	cmd.Flags().StringVar(&opts.program, "cli", "", "the Terraform or OpenTofu `program` (default $TERRAFORM, else terraform, else tofu)")
	addDirFlag(cmd, &opts.dir)
	a.addConnectionFlags(cmd)
}

// takePlanArguments keeps the arguments after "--", and returns those before.
func (o *cycleOptions) takePlanArguments(cmd *cobra.Command, args []string) []string {
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		args, o.planArguments = args[:dash], args[dash:]
	}
	return args
}

// onlyPlanArguments is the Args of a verb that takes no names.
func (o *cycleOptions) onlyPlanArguments(cmd *cobra.Command, args []string) error {
	if names := o.takePlanArguments(cmd, args); len(names) > 0 {
		return usageError{fmt.Errorf(`%q is not understood: this works on all lists, and the CLI's own options go after "--"`, names[0])}
	}
	return nil
}

func (a *app) newCycle(opts cycleOptions) cycle.Cycle {
	c := cycle.Cycle{
		Terraform: terraform.Options{Dir: opts.dir, Program: opts.program, Arguments: opts.planArguments, Log: a.Err, Progress: a.showProgress},
		Connect:   a.readOnlyClient,
		LookUp:    func(ctx context.Context, plan *tfplan.Plan) report.Facts { return lookUpFacts(ctx, a, plan) },
		Warn:      func(message string) { a.warnf("Warning: %s", message) },
	}
	// The provider may have credentials of its own, and says what is wrong with these.
	if config, err := a.clientConfig(); err == nil {
		c.Account = report.AccountOf(config)
	}
	return c
}

// mergedPlan returns the plan whose edits are to be pulled.
func (a *app) mergedPlan(ctx context.Context, opts cycleOptions) (*tfplan.Plan, error) {
	plan, failure := a.newCycle(opts).Edits(ctx)
	if failure != nil {
		fmt.Fprint(a.Err, failure.Report.News(nil).Write(page.Options{}))
		return nil, errReported
	}
	return plan, nil
}

// end gives a run's status, or the error of showing its report.
func end(result cycle.Result, notShown error) error {
	switch {
	case notShown != nil:
		return notShown
	case result.Status == cycle.Failed:
		return errReported
	case result.Status == cycle.Stopped:
		return exitWith(statusStopped)
	}
	return nil
}
