package cli

import (
	"errors"
	"flag"
	"slices"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/mock/mockcmd"
)

func newMock(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "mock",
		Short: "Serve a mock MarketPlace, to work without an account",
		Long: `Serve a mock MarketPlace on 127.0.0.1, and print the export lines that point the provider
and this command at it. It forgets its lists when it stops.

While it runs, "marketplace mock edit" changes a list as a colleague would in the web
interface. See "marketplace mock edit --help".`,
		Example: `  marketplace mock --sample-lists
  marketplace mock edit add fx_rates ECB_EuroFxRef ZAR Rate`,
		// Go's own parser also takes the single dash of marketplace-mock.
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 && slices.Contains([]string{"-h", "-help", "--help"}, args[0]) {
				return cmd.Help()
			}
			if err := mockcmd.Main(cmd.Context(), cmd.CommandPath(), args, a.Out, a.Err); !errors.Is(err, flag.ErrHelp) {
				return err
			}
			return nil
		},
	}
	flags := flag.NewFlagSet("mock", flag.ContinueOnError)
	new(mockcmd.Options).AddFlags(flags)
	cmd.Flags().AddGoFlagSet(flags) // for the help and completion
	return cmd
}
