package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/repository/layout"
)

func newInit(a *app) *cobra.Command {
	request := layout.Request{Version: a.version}
	cmd := &cobra.Command{
		Use:   "init",
		Short: "Lay out a repository for lists, or upgrade one",
		Long: `Lay out a repository for publisher lists: Terraform's configuration, an empty lists.yaml,
and jobs that plan, apply and look for drift. The jobs go to the root of the Git repository,
wherever the configuration is.

A file that is there already is kept, but .gitignore and .gitattributes get the lines that
they lack. --upgrade also replaces or removes the files that are as an earlier release wrote
them. It keeps those that someone has changed, with all that they call, and says what they
lack. The sheets, the state and the lists stay as they are.`,
		Example: `  marketplace init --dir our-lists --ci gitlab
  marketplace init --upgrade --with ~/Downloads/release`,
		Args:              withUsage(cobra.NoArgs),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("with") && request.With == "" {
				return usageError{errors.New("--with needs the name of a folder")}
			}
			result, err := layout.Init(request)
			if err != nil {
				return explainFileError(err)
			}
			printLayout(a, request, result)
			return nil
		},
	}
	cmd.Flags().StringVar(&request.With, "with", "", "copy the provider and the command from the release's archives in this `folder`, and write the lock file")
	_ = cmd.MarkFlagDirname("with") // fails only for a flag that is not there
	cmd.Flags().BoolVar(&request.Upgrade, "upgrade", false, "bring a repository of an earlier release up to date")
	addCIFlag(cmd, &request.CI)
	addDirFlag(cmd, &request.Dir)
	cmd.PreRun = func(*cobra.Command, []string) { request.Dir = repository.FindOrNew(request.Dir) }
	return cmd
}

func addCIFlag(cmd *cobra.Command, ci *layout.CI) {
	cmd.Flags().Var(ci, "ci", "lay out jobs for github, gitlab or none (default: what the repository has, else github)")
	systems := []string{string(layout.GitHub), string(layout.GitLab), string(layout.NoCI)}
	_ = cmd.RegisterFlagCompletionFunc("ci", cobra.FixedCompletions(systems, cobra.ShellCompDirectiveNoFileComp)) // fails only for a flag that is not there
}

// addDirFlag belongs on each verb that works in a repository. By the time that the
// verb runs, dir is the repository's own folder, also if a subfolder was given.
func addDirFlag(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVar(dir, "dir", ".", "the repository's `folder`, or one within it")
	_ = cmd.MarkFlagDirname("dir") // fails only for a flag that is not there
	cmd.PreRun = func(*cobra.Command, []string) { *dir = repository.Find(*dir) }
}

func printLayout(a *app, request layout.Request, result *layout.Result) {
	say := func(verb string, files []string) {
		for _, file := range files {
			a.sayf("%s %s", verb, printable(file))
		}
	}
	say("Created", result.Created)
	say("Updated", result.Updated)
	say("Removed", result.Removed)
	warnOfLayout(a, result)

	switch folder := printable(repository.DescribeFolder(request.Dir)); {
	case !result.Changed():
		a.sayf("The repository in %s has all its files already.", folder)
	case request.Upgrade:
		a.sayf("\nUpgraded the repository in %s. Look at \"git diff\" and \"marketplace plan\" there, and commit.", folder)
	case slices.Contains(result.Created, repository.ManifestFile):
		a.sayf("\nBring your lists in with \"marketplace adopt\"%s, or save a sheet in lists/ to make a new one.", inFolder(request.Dir))
		a.sayf("Then run \"marketplace apply\".")
		if slices.Contains(result.Created, "README.md") {
			a.sayf("README.md says how to set up the jobs.")
		}
	default:
		a.sayf("\nCommit these changes to the repository in %s.", folder)
	}
}

// inFolder says where to run the next verb, unless that would find the repository from here.
func inFolder(dir string) string {
	if filepath.Clean(dir) == repository.Find(".") {
		return ""
	}
	return " in " + printable(dir)
}

func warnOfLayout(a *app, result *layout.Result) {
	for _, kept := range result.Kept {
		a.warnf("Kept %s, %s", printable(kept.Path), printable(kept.Why))
		if len(kept.Lacks) > 0 {
			a.warnf("  It lacks these lines of this release's:\n    %s", strings.Join(kept.Lacks, "\n    "))
		}
	}
	for _, warning := range result.Warnings {
		a.warnf("Warning: %s", warning)
	}
}

func explainFileError(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot use %s: %w. Check that it is in a folder that you may read and write, or choose another with --dir", failure.Path, failure.Err)
	}
	return err
}
