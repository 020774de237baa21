package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/text/words"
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
one is never overwritten. One list that fails does not stop the others, and the status
is then 1. A list of the repository that the server lacks is named, and makes the status
1 only if the server has none of them.`,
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

func runBackup(ctx context.Context, a *app, opts backupOptions) (err error) {
	names := opts.names
	if len(names) == 0 {
		if names, err = repositoryLists(a, opts.dir); err != nil {
			return err
		}
	}
	if len(names) == 0 {
		a.sayf("The repository has no lists yet, so there is nothing to save.")
		return nil
	}
	client, err := a.readOnlyClient()
	if err != nil {
		return err
	}

	ifMissing := `"marketplace plan" tells whether a list was deleted, or is not applied yet`
	if len(opts.names) > 0 {
		ifMissing = "A list's name must be exact, also in its letter case"
	}
	outcomes, err := backup.SaveAll(ctx, client, a.showProgress, opts.to, names)
	var unsaved []error
	for _, outcome := range outcomes {
		switch {
		case outcome.Err == nil:
			a.sayf("Saved %q as %s", outcome.List, printable(outcome.File))
		case outcome.IsMissing() && len(opts.names) == 0:
			a.warnf("Warning: the repository declares %q, but the server has no such list to save. %s.", outcome.List, ifMissing)
		case outcome.IsMissing():
			a.warnf("Error: %q was not saved, because the server has no such list. %s.", outcome.List, ifMissing)
			unsaved = append(unsaved, outcome.Err)
		default:
			a.warnf("Error: %q was not saved: %v", outcome.List, outcome.Err)
			unsaved = append(unsaved, outcome.Err)
		}
	}
	switch _, unwritable := errors.AsType[*backup.FolderError](err); {
	case unwritable:
		return fmt.Errorf("%w. Choose another with --to", err)
	case errors.Is(err, backup.ErrNoneFound):
		return fmt.Errorf("%w: %s\nCheck that %s and MARKETPLACE_USERNAME are the right endpoint and account. %s",
			err, quotedNames(names), client.Endpoint(), ifMissing)
	case err != nil || len(unsaved) == 0:
		return err
	}
	return listsFailed(words.Counted(len(unsaved), "list")+" could not be saved", unsaved)
}

func quotedNames(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), mostLines)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if rest := len(names) - len(quoted); rest > 0 {
		quoted = append(quoted, fmt.Sprintf("and %d more", rest))
	}
	return strings.Join(quoted, ", ")
}

func repositoryLists(a *app, dir string) ([]string, error) {
	repo, err := repository.Open(dir)
	if errors.Is(err, repository.ErrNoRepository) {
		return nil, usageError{fmt.Errorf("the folder %q holds no repository of lists: name the lists to save, or give its folder with --dir", dir)}
	}
	if err != nil {
		return nil, explainFileError(err)
	}
	names := repo.ListNames()
	if files := repo.UnreadNames(); len(files) > 0 {
		unread := fmt.Sprintf("only Terraform can tell the names of some lists in %s. To save those, name them", printable(strings.Join(files, ", ")))
		if len(names) == 0 {
			return nil, usageError{errors.New(unread)}
		}
		a.warnf("Warning: %s.", unread)
	}
	return names, nil
}
