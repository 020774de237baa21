package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/mpclient"
)

type backupOptions struct {
	names   []string
	to, dir string
}

func newBackup(a *app) *cobra.Command {
	var opts backupOptions
	cmd := &cobra.Command{
		Use:   "backup [LIST...] --to FOLDER",
		Short: "Save lists whole, with their mappings",
		Long: `Save each list to a file of its own, with all that Git does not hold: its mappings, and
rows that other people have added. With no names, save the lists of the repository.

A file is named after its list and the time. It holds no credentials, and an earlier
one is never overwritten. One list that fails does not stop the others.`,
		Example: `  marketplace backup --to backups
  marketplace backup fx_rates gas_futures --to /mnt/share/lists`,
		ValidArgsFunction: completeListNames(&opts.dir),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if strings.TrimSpace(opts.to) == "" {
				return usageError{errors.New("say where to save the lists, with --to FOLDER")}
			}
			if opts.names, err = distinctNames(args); err != nil {
				return err
			}
			return runBackup(cmd.Context(), a, opts)
		},
	}
	cmd.Flags().StringVar(&opts.to, "to", "", "the `folder` to save into, which is made if it is missing")
	_ = cmd.MarkFlagDirname("to") // fails only for a flag that is not there
	addDirFlag(cmd, &opts.dir)
	a.addConnectionFlags(cmd)
	return cmd
}

func runBackup(ctx context.Context, a *app, opts backupOptions) error {
	names := opts.names
	if len(names) == 0 {
		var err error
		if names, err = repositoryLists(a, opts.dir); err != nil {
			return err
		}
	}
	client, err := a.readOnlyClient()
	if err != nil {
		return err
	}

	files := make([]string, len(names))
	failures, stopped := a.forEachList(ctx, "Saving lists", names, func(ctx context.Context, i int) (err error) {
		files[i], err = backup.Save(ctx, client, opts.to, names[i])
		return err
	})
	var unsaved []error
	for i, name := range names {
		folder, unwritable := errors.AsType[*backup.FolderError](failures[i])
		switch err := failures[i]; {
		case err == nil:
			a.sayf("Saved %q as %s", name, printable(files[i]))
		case stopped != nil:
		case unwritable:
			stopped = fmt.Errorf("%w. Choose another with --to", folder)
		case errors.Is(err, mpclient.ErrListMissing) && len(opts.names) == 0:
			a.warnf("The repository declares %q, but the server has no such list to save.", name)
		default:
			a.warnf("Error: %q was not saved: %v", name, err)
			unsaved = append(unsaved, err)
		}
	}
	if stopped != nil || len(unsaved) == 0 {
		return stopped
	}
	return listsFailed(counted(len(unsaved), "list")+" could not be saved", unsaved)
}

func repositoryLists(a *app, dir string) ([]string, error) {
	repo, err := repository.Open(dir)
	if errors.Is(err, repository.ErrNoRepository) {
		return nil, usageError{fmt.Errorf("the folder %q holds no repository of lists: name the lists to save, or give its folder with --dir", dir)}
	}
	if err != nil {
		return nil, explainFileError(err)
	}
	if files := repo.UnreadNames(); len(files) > 0 {
		a.warnf("Warning: only Terraform can tell the names of some lists in %s. To save those, name them.", printable(strings.Join(files, ", ")))
	}
	if len(repo.ListNames()) == 0 {
		return nil, usageError{errors.New("the repository declares no list: name the lists to save")}
	}
	return repo.ListNames(), nil
}
