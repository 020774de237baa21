package cli

import "github.com/spf13/cobra"

func newDrift(a *app) *cobra.Command {
	var opts cycleOptions
	var offer bool
	cmd := &cobra.Command{
		Use:   "drift [-- OPTION...]",
		Short: "Find edits made elsewhere, and offer them as a pull request",
		Long: `Compare the server with the repository. It writes to no list, but takes the state's lock.
The status is 0 if the server matches, 3 if there is an edit or a change that is not
applied, and 1 if it cannot tell. Lists that the repository lacks are named, and change
no status.

` + aboutTheCLI,
		Example: `  marketplace drift
  marketplace drift --pull-request -- -lock-timeout=10m`,
		Args:              opts.onlyPlanArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	cmd.Flags().BoolVar(&offer, "pull-request", false, "keep one pull request that holds the edits, and close it when they are gone")
	a.addCycleFlags(cmd, &opts)
	out := a.addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		result := a.newCycle(opts).Drift(cmd.Context(), offer)
		return end(result, out.show(result.Report))
	}
	return cmd
}
