package cli

import (
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/series"
)

func (a *app) newListReader() (bulk.Reader, error) {
	client, err := a.readOnlyClient()
	if err != nil {
		return bulk.Reader{}, err
	}
	return bulk.NewReader(client, a.showProgress), nil
}

// showProgress is a bulk.Progress.
func (a *app) showProgress(title string, total int) (step, end func()) {
	bar := a.startProgress(title, total)
	return bar.step, bar.end
}

// distinctNames checks the names on a command line, and returns each once, sorted.
func distinctNames(args []string) ([]string, error) {
	for _, name := range args {
		// Its own advice is for naming a new list.
		if series.CheckListName(name) != nil {
			return nil, usageError{fmt.Errorf("the API cannot address a list named %q. Give a list's name, and not a file's. If a list has this name, rename it in the web interface", name)}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(args))), nil
}
