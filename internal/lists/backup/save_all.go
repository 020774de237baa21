package backup

import (
	"context"
	"errors"

	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/mpclient"
)

// ErrNoneFound is a run that saved nothing, because the server has none of the lists.
var ErrNoneFound = errors.New("the server has none of the lists, so nothing was saved")

// Outcome is how saving one list went. File is empty unless it was saved.
type Outcome struct {
	List, File string
	Err        error
}

// IsMissing reports whether the server has no such list.
func (o Outcome) IsMissing() bool { return errors.Is(o.Err, mpclient.ErrListMissing) }

// SaveAll saves each list to a file of its own, and one that fails does not stop the
// others. The error is what they all share: a refused sign-in, a server out of
// reach, a *FolderError or ErrNoneFound. Only the saved lists then have an outcome.
func SaveAll(ctx context.Context, client *mpclient.Client, progress bulk.Progress, folder string, names []string) ([]Outcome, error) {
	files := make([]string, len(names))
	failures, shared := bulk.ForEach(ctx, progress, "Saving lists", names, func(ctx context.Context, i int) (err error) {
		files[i], err = Save(ctx, client, folder, names[i])
		return err
	})

	var all, saved []Outcome
	missing := 0
	for i, name := range names {
		outcome := Outcome{List: name, File: files[i], Err: failures[i]}
		all = append(all, outcome)
		switch _, unwritable := errors.AsType[*FolderError](outcome.Err); {
		case outcome.Err == nil:
			saved = append(saved, outcome)
		case outcome.IsMissing():
			missing++
		case unwritable && shared == nil:
			shared = outcome.Err
		}
	}
	switch {
	case shared != nil:
		return saved, shared
	case missing > 0 && missing == len(names):
		return nil, ErrNoneFound
	}
	return all, nil
}
