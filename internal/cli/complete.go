package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/repository"
)

// completeListNames offers the lists of the repository in dir that are not named yet.
func completeListNames(dir *string) cobra.CompletionFunc {
	return func(_ *cobra.Command, named []string, _ string) ([]string, cobra.ShellCompDirective) {
		repo, err := repository.Open(repository.Find(*dir))
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		// A tab or a line end would end the name in the shell's protocol.
		isLeftOut := func(name string) bool { return slices.Contains(named, name) || printable(name) != name }
		return slices.DeleteFunc(repo.ListNames(), isLeftOut), cobra.ShellCompDirectiveNoFileComp
	}
}
