package cli

import (
	"errors"

	"github.com/spf13/cobra"
)

func newPlan(a *app) *cobra.Command {
	var opts cycleOptions
	var request int
	cmd := &cobra.Command{
		Use:   "plan [-- OPTION...]",
		Short: "Report what an apply would change, and which edits it would leave",
		Long: `Report what "marketplace apply" would change, and which edits made elsewhere it would
leave. It writes to no list and takes no lock. Its status is the one that the apply would
have: 0, or 3 for a conflict, or 1 if the plan fails.

` + aboutTheCLI,
		Example: `  marketplace plan
  marketplace plan --comment 42
  marketplace plan --format json -- -var-file=london.tfvars`,
		Args:              opts.onlyPlanArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	cmd.Flags().IntVar(&request, "comment", 0, "keep the report as one comment on the pull request with this `number`")
	a.addCycleFlags(cmd, &opts)
	out := a.addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.Flags().Changed("comment") && request < 1 {
			return usageError{errors.New("--comment takes the number of a pull request")}
		}
		result := a.newCycle(opts).Plan(cmd.Context(), request)
		return end(result, out.show(result.Report))
	}
	return cmd
}
