package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/cycle"
	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

type applyOptions struct {
	cycleOptions
	order cycle.Order
	yes   bool
}

func newApply(a *app) *cobra.Command {
	var opts applyOptions
	cmd := &cobra.Command{
		Use:   "apply [--undo FINGERPRINT [LIST...]] [-- OPTION...]",
		Short: "Make the repository's changes, and leave the edits made elsewhere",
		Long: `Show the report of "marketplace plan", ask, and make the repository's changes. Edits that
were made elsewhere stay. If a change and an edit conflict, nothing is applied, and the
status is 3. Without a terminal and without --yes, it only shows the report, with status 1.

--undo also undoes the edits, and settles the conflicts for the repository, in the named
lists or in all. It does so only while the report still has that fingerprint.

A list is saved in backups/, or in MARKETPLACE_BACKUP_DIR, before anything is taken from it.
It stops if the checkout is behind its upstream.

` + aboutTheCLI,
		Example: `  marketplace apply
  marketplace apply --undo 1f0c3b9a7d2e4c58 fx_rates
  marketplace apply --yes -- -lock-timeout=10m`,
		Args:              opts.takeArguments,
		ValidArgsFunction: completeListNames(&opts.dir),
	}
	cmd.Flags().BoolVarP(&opts.yes, "yes", "y", false, "apply without asking")
	cmd.Flags().StringVar(&opts.order.Fingerprint, "undo", "", "undo the edits of the report that has this `fingerprint`")
	a.addCycleFlags(cmd, &opts.cycleOptions)
	out := a.addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return runApply(cmd.Context(), a, opts, out) }
	return cmd
}

func (o *applyOptions) takeArguments(cmd *cobra.Command, args []string) (err error) {
	names := o.takePlanArguments(cmd, args)
	o.order.Fingerprint = strings.ToLower(strings.TrimSpace(o.order.Fingerprint))
	switch isUndo := cmd.Flags().Changed("undo"); {
	case isUndo && !fingerprintForm.MatchString(o.order.Fingerprint):
		return usageError{fmt.Errorf("%q is no fingerprint: give --undo the %d digits and letters on the last line of a report", o.order.Fingerprint, tfplan.FingerprintLength)}
	case !isUndo && len(names) > 0:
		return usageError{fmt.Errorf("%q is not understood: an apply takes all lists, and names go only with --undo", names[0])}
	}
	o.order.Undo, err = distinctNames(names)
	return err
}

func runApply(ctx context.Context, a *app, opts applyOptions, out *reporter) error {
	var previewed *report.Report
	opts.order.Approve = func(plan report.Report, hasWork bool) error {
		if !opts.yes && !a.InIsTerminal {
			return errors.New("there is no terminal to ask on. To apply this, run the command with --yes")
		}
		previewed = &plan
		if err := out.preview(plan); err != nil || opts.yes || !hasWork {
			return err
		}
		a.warnf("")
		agreed, err := a.confirm(ctx, plan.Summary()+" Apply this?")
		if err == nil && !agreed {
			err = errors.New(`the answer was not "yes"`)
		}
		return err
	}
	result := a.newCycle(opts.cycleOptions).Apply(ctx, opts.order)
	if previewed == nil {
		return end(result, out.show(result.Report))
	}
	return end(result, out.showAfterPreview(result.Report, result.Report.News(previewed.Diagnostics)))
}
