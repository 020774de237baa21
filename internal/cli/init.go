package cli

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/repository"
)

type initOptions struct{ dir string }

func newInit(a *app) *cobra.Command {
	var opts initOptions
	cmd := &cobra.Command{
		Use:   "init",
		Short: "Lay out a repository for lists",
		Long: `Lay out a repository for publisher lists: Terraform's configuration, an empty lists.yaml,
and workflows that plan, apply and look for drift. It has no lists yet.

A file that is there already is never overwritten.`,
		Example:           "  marketplace init --dir our-lists",
		Args:              withUsage(cobra.NoArgs),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(*cobra.Command, []string) error { return runInit(a, opts) },
	}
	addDirFlag(cmd, &opts.dir)
	return cmd
}

// addDirFlag belongs on each verb that works in a repository. By the time that the
// verb runs, dir is the repository's own folder, also if a subfolder was given.
func addDirFlag(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVar(dir, "dir", ".", "the repository's `folder`, or one within it")
	_ = cmd.MarkFlagDirname("dir") // fails only for a flag that is not there
	cmd.PreRun = func(*cobra.Command, []string) { *dir = repository.Find(*dir) }
}

func runInit(a *app, opts initOptions) error {
	layout, err := repository.Init(opts.dir)
	if err != nil {
		return explainFileError(err)
	}
	warnOfLayout(a, layout)
	if len(layout.Created) == 0 {
		a.sayf("The repository has all its files already.")
		return nil
	}
	for _, file := range layout.Created {
		a.sayf("Created %s", file)
	}
	a.sayf("\nBring your lists in with \"marketplace adopt\", or save a sheet in lists/ to make a new one.")
	a.sayf("README.md says how to set up the workflows.")
	return nil
}

func warnOfLayout(a *app, layout repository.Layout) {
	for _, file := range layout.Kept {
		a.warnf("Kept %s, which differs from the file that this command would write.", file)
	}
	if layout.LacksVariable {
		a.warnf("Warning: lists.tf needs this block in your main.tf:\n\n  %s\n", `variable "deletion_protection" { default = true }`)
	}
}

func explainFileError(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot use %s: %w. Check that it is in a folder that you may read and write, or choose another with --dir", failure.Path, failure.Err)
	}
	return err
}
