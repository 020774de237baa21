package pull

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/text/plaintext"
	"terraform-provider-marketplace/internal/text/words"
)

// FromServer takes all that makes the named lists differ from the server. With no
// names it takes every list that has a sheet or an entry.
func FromServer(ctx context.Context, reader bulk.Reader, repo *repository.Repository, names []string) ([]Outcome, error) {
	lists := repo.Lists()
	if err := checkDeclared(names, lists); err != nil {
		return nil, err
	}
	if len(names) == 0 {
		names = slices.DeleteFunc(repo.ListNames(), func(name string) bool { return lists[name].DeclaredIn != "" })
	}
	outcomes := make([]Outcome, len(names))
	failures, err := bulk.ForEach(ctx, reader.Progress, "Reading lists", names, func(ctx context.Context, i int) (err error) {
		outcomes[i].pull, err = matchServer(ctx, reader, repo, lists[names[i]])
		return err
	})
	for i := range outcomes {
		outcomes[i].Name, outcomes[i].Err = names[i], failures[i]
	}
	return outcomes, err
}

func checkDeclared(names []string, lists map[string]repository.List) error {
	for _, name := range names {
		if _, ok := lists[name]; !ok {
			return fmt.Errorf(`the repository has no list %q. Check the name and its letter case, or bring the list in with: %s`, name, plaintext.Command("marketplace adopt", name))
		}
	}
	return nil
}

func matchServer(ctx context.Context, reader bulk.Reader, repo *repository.Repository, list repository.List) (*repository.Pull, error) {
	if list.DeclaredIn != "" {
		return nil, fmt.Errorf("it is declared in %s, which only a person can edit. With --edits, this command says what to change there", list.DeclaredIn)
	}
	pull, err := repo.StartPull(list)
	if err != nil {
		return nil, err
	}
	snapshot, view, err := reader.Read(ctx, list.Name, pull.Rows())
	if errors.Is(err, mpclient.ErrListMissing) {
		return nil, fmt.Errorf(`%w. If it is new, "marketplace apply" creates it`, errGone(list))
	} else if err != nil {
		return nil, err
	}
	return pull, pull.Match(view.Series, snapshot.Settings)
}

// errGone names what to delete: the list's own files, and the given ones.
func errGone(list repository.List, remove ...string) error {
	switch {
	case list.File != "":
		remove = append(remove, list.SheetPath(), "any entry that it has in "+repository.ManifestFile)
	case list.Name != "" && list.DeclaredIn == "":
		remove = append(remove, "its entry in "+repository.ManifestFile)
	case len(remove) == 0:
		remove = []string{"its resources in the .tf files"}
	}
	return fmt.Errorf("the server does not have this list. If it was deleted on purpose, delete %s", words.Listed(remove))
}
