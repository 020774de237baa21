package probe

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
)

// cleanUp removes as much as the server allows, which is also the trial of the
// route that deletes a list. It returns a sentence on what is left.
func (p *probe) cleanUp(ctx context.Context) string {
	if !p.mayExist {
		return "No list was created."
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute+3*p.patience)
	defer cancel()

	wasLate := p.list == nil
	// A list that does not show yet would pass for deleted.
	if shown, _ := p.await(ctx, exists); !shown {
		return p.mayBeLeft()
	}
	answer := p.api.DeleteList(ctx, p.name)
	result, err := judge(&p.deleteList, answer, func() (bool, error) { return p.awaitAbsence(ctx) })
	if wasLate && p.deleteList == unusable && answer == nil {
		// The creation took longer than the wait, so the deletion may too.
		p.deleteList = undecided
		return p.mayBeLeft()
	}
	if err != nil {
		result = "not seen: " + err.Error()
	}
	p.findings = append(p.findings, finding{"Deleting a list", result})

	switch {
	case p.deleteList == usable:
		return fmt.Sprintf("The list %s was deleted. Nothing is left.", p.name)
	case p.list == nil || endsProbe(err) || p.deleteRows(ctx) != nil:
		return p.mayBeLeft()
	}
	return fmt.Sprintf("LEFT BEHIND: the list %s, with %d rows. Delete it in the web interface.", p.name, len(p.list.Rows))
}

func (p *probe) mayBeLeft() string {
	return fmt.Sprintf("MAY BE LEFT BEHIND: the list %s. Look for it in the web interface, and delete it there.", p.name)
}

// awaitAbsence asks for the proof that the provider does.
func (p *probe) awaitAbsence(ctx context.Context) (bool, error) {
	if gone, err := p.await(ctx, func(list *mpclient.List) bool { return list == nil }); !gone {
		return false, err
	}
	_, err := p.api.GetList(ctx, p.name)
	if errors.Is(err, mpclient.ErrListMissing) {
		return true, nil
	}
	return false, err
}

// deleteRows empties a list that cannot be deleted, so that it publishes nothing.
// A deletion may change the other identities, so it goes on for as long as rows go.
// Its error is that of reading what is left.
func (p *probe) deleteRows(ctx context.Context) error {
	for {
		before := p.list.Rows
		for _, identity := range slices.Backward(identities(before)) {
			if p.api.DeleteRow(ctx, p.name, identity) != nil {
				break
			}
		}
		fewer, err := p.awaitContent(ctx, func(list *mpclient.List) bool { return len(list.Rows) < max(len(before), 1) })
		if !fewer || len(p.list.Rows) == 0 {
			return err
		}
	}
}
