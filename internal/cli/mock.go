package cli

import (
	"errors"
	"flag"
	"os/exec"
	"slices"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/mock/mockcmd"
)

func newMock(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "mock [flags] [-- COMMAND...]",
		Short: "Serve a mock MarketPlace, to work without an account",
		Long: `Serve a mock MarketPlace on 127.0.0.1, and print the export lines that point the provider
and this command at it. It forgets its lists when it stops.

With a command after "--", run that command against a fresh mock instead, and exit with its
status. The mock's endpoint and credentials replace yours in the command's environment.
Terraform's backend is not replaced, so use it for tests and in scratch folders.

While it runs, "marketplace mock edit" changes a list as a colleague would in the web
interface. See "marketplace mock edit --help".`,
		Example: `  marketplace mock --sample-lists
  marketplace mock edit add fx_rates ECB_EuroFxRef ZAR Rate
  marketplace mock -- terraform test`,
		// Go's own parser also takes the single dash of marketplace-mock.
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 && slices.Contains([]string{"-h", "-help", "--help"}, args[0]) {
				return cmd.Help()
			}
			if err := runMock(cmd, args, a.Streams); !errors.Is(err, flag.ErrHelp) {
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

func runMock(cmd *cobra.Command, args []string, streams Streams) error {
	dashes := slices.Index(args, "--")
	if dashes < 0 || args[0] == "edit" {
		return mockcmd.Main(cmd.Context(), cmd.CommandPath(), args, streams.Out, streams.Err)
	}
	if dashes == len(args)-1 {
		return usageError{errors.New(`name a command after "--", as in: marketplace mock -- terraform test`)}
	}
	streams = streams.unguarded()
	command := exec.Command(args[dashes+1], args[dashes+2:]...)
	command.Stdin, command.Stdout, command.Stderr = streams.In, streams.Out, streams.Err
	status, err := mockcmd.RunCommand(cmd.Context(), cmd.CommandPath(), args[:dashes], command)
	if err != nil {
		return err
	}
	return exitWith(status)
}
