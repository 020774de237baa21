package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

type restoreOptions struct {
	file, as           string
	yes, otherEndpoint bool
	updateList         mpclient.Route
}

func newRestore(a *app) *cobra.Command {
	var opts restoreOptions
	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Put back what a backup has and the server lacks",
		Long: fmt.Sprintf(`Compare a backup with the list on the server, show what the list lacks, and ask before
putting it back. A list that is gone is made again. Nothing is removed, and a list that
exists keeps its settings. The file comes from "marketplace backup" or from the provider's
backup_dir, and has at most %d MiB. A damaged one is refused before anything is written.

Mappings go back by a route that the API guide does not document. Everything is read back.
What does not come back is printed, to enter by hand, and the status is then 1. So it is
for a setting of a new list that the backup does not know.

Without a terminal and without --yes, it only shows what it would add, with status 1.`, backup.MaxSize>>20),
		Example: `  marketplace restore backups/fx_rates-20260301T093000Z.json
  marketplace restore backups/fx_rates-20260301T093000Z.json --yes
  marketplace restore backups/fx_rates-20260301T093000Z.json --as fx_spot`,
		Args: withUsage(func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("name one backup file to restore, not %d", len(args))
			}
			return nil
		}),
		ValidArgsFunction: cobra.FixedCompletions([]string{"json"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			opts.file = args[0]
			return runRestore(cmd.Context(), a, opts)
		},
	}
	flags := cmd.Flags()
	flags.BoolVarP(&opts.yes, "yes", "y", false, "put it back without asking")
	flags.BoolVar(&opts.otherEndpoint, "other-endpoint", false, "take a backup from another endpoint without asking, which --yes alone does not")
	flags.Func("as", "put the backup under another `name`, which copies the list with its mappings", func(name string) error {
		opts.as = name
		return series.CheckListName(name)
	})
	flags.Func("update-list", fmt.Sprintf("the `route` that sends mappings, as the provider's routes.update_list, or \"none\" (default %q)", mpclient.AssumedRoutes().UpdateList),
		func(text string) (err error) {
			opts.updateList, err = mpclient.ParseUpdateListRoute(text)
			return err
		})
	a.addConnectionFlags(cmd)
	return cmd
}

func runRestore(ctx context.Context, a *app, opts restoreOptions) error {
	saved, err := untilCancelled(ctx, func() (*backup.Backup, error) { return backup.Open(opts.file) })
	if err != nil {
		return err
	}
	config, err := a.clientConfig()
	if err != nil {
		return err
	}
	config.Routes.UpdateList = opts.updateList
	restore, err := planRestore(ctx, a, saved, mpclient.New(config), opts.as)
	if err != nil {
		return fmt.Errorf("the list %q could not be compared with the backup, and nothing was changed: %w", restore.Name, err)
	}
	a.printRestorePlan(restore)

	if restore.CanBeSent() {
		if config.ReadOnly {
			return errors.New("nothing was changed, because MARKETPLACE_READ_ONLY is set. To restore, unset it")
		}
		if err := opts.askToRestore(ctx, a, restore); err != nil {
			return err
		}
	}
	bar := a.startProgress("Restoring", -1)
	stop := context.AfterFunc(ctx, func() {
		a.warnf("\nFinishing the rows that are under way. Press Ctrl-C again to stop at once.")
	})
	result := restore.Run(ctx)
	stop()
	bar.end()
	return a.printRestoreResult(restore, result)
}

func planRestore(ctx context.Context, a *app, saved *backup.Backup, client *mpclient.Client, as string) (backup.Restore, error) {
	defer a.startProgress("Reading the list", -1).end()
	return saved.PlanRestore(ctx, client, backup.RestoreOptions{As: as, SaveTo: os.Getenv(backup.FolderVariable)})
}

// askToRestore returns nil for a yes.
func (o restoreOptions) askToRestore(ctx context.Context, a *app, restore backup.Restore) error {
	question, flags := "Put this back?", "--yes"
	if restore.IsFromElsewhere() {
		question, flags = fmt.Sprintf("The backup is from another endpoint. Write it to %s all the same?", restore.Endpoint), "--yes --other-endpoint"
	}
	switch {
	case o.yes && (!restore.IsFromElsewhere() || o.otherEndpoint):
		return nil
	case !a.InIsTerminal:
		return fmt.Errorf("nothing was changed, because there is no terminal to ask on. To put this back, run the command with %s", flags)
	}
	a.warnf("")
	agreed, err := a.confirm(ctx, question)
	if err == nil && !agreed {
		err = errors.New(`nothing was changed, because the answer was not "yes"`)
	}
	return err
}
