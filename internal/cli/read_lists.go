package cli

import (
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
		if err := series.CheckListName(name); err != nil {
			return nil, usageError{err}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(args))), nil
}
