package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/checkup"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mpclient"
)

func newCheck(a *app) *cobra.Command {
	var req checkup.Request
	var prune string
	cmd := &cobra.Command{
		Use:   "check [LIST...]",
		Short: "Find rows that have gone dead",
		Long: `Find the rows that publish nothing any more: their feed, column or key is gone, or their
series has been silent for longer than its own past explains. With no names, it checks
the lists of the repository. It reads them from the server, and writes nothing there.

A sheet's column stale_after overrides the judgement, with "never" or a number of days.

--prune takes the lines of stale series out of the sheets, for a pull request. It takes no
pattern, no line that says "never", and nothing from a feed in which no series is live.

The status is 0 if nothing is found, 3 for findings, and 1 if anything could not be checked.`,
		Example: `  marketplace check
  marketplace check gas_futures --format json
  marketplace check --prune=stale,key_gone`,
		ValidArgsFunction: completeListNames(&req.Dir),
	}
	out := a.addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if req.Names, err = distinctNames(args); err != nil {
			return err
		}
		if cmd.Flags().Changed("prune") {
			if req.Prune, err = parsePrune(prune, args); err != nil {
				return usageError{err}
			}
		}
		if cmd.Flags().Changed("dir") {
			req.GivenDir = req.Dir
		}
		return runCheck(cmd.Context(), a, req, out)
	}
	cmd.Flags().StringVar(&prune, "prune", "", "take the lines with these `statuses` out of the sheets: stale, key_gone or no_values, joined by commas")
	cmd.Flags().Lookup("prune").NoOptDefVal = "stale"
	addDirFlag(cmd, &req.Dir)
	a.addConnectionFlags(cmd)
	return cmd
}

// parsePrune refuses "--prune key_gone", which would prune what is stale in a list of that name.
func parsePrune(statuses string, args []string) ([]health.Status, error) {
	for _, arg := range args {
		if _, err := checkup.ParsePrune(arg); err == nil && statuses == "stale" {
			return nil, fmt.Errorf("%q was read as a list's name: write --prune=%s, with no space", arg, arg)
		}
	}
	return checkup.ParsePrune(statuses)
}

func runCheck(ctx context.Context, a *app, req checkup.Request, out *reporter) error {
	config, err := a.clientConfig()
	if err != nil {
		return err
	}
	config.ReadOnly, req.Host, req.Account = true, config.Endpoint.Host, config.Username
	report, err := checkup.Run(ctx, bulk.NewReader(mpclient.New(config), a.showProgress), req)
	switch {
	case errors.Is(err, repository.ErrNoRepository) && len(req.Prune) == 0:
		return usageError{fmt.Errorf("%w. Or name the lists to check", err)}
	case err != nil:
		return explainFileError(err)
	}

	if err := out.show(report); err != nil {
		return err
	}
	if failures := report.Failures(); len(failures) > 0 {
		return listsFailed("the work is incomplete, and the report says why.", failures)
	}
	if len(report.Lists) > 0 {
		return exitWith(statusStopped)
	}
	return nil
}
