package publisher

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

var errUnknownShape = errors.New("the list has others, in a form that cannot be added to safely")

// UnservedSettingsError is a list that was not sent back with its mappings. The
// server does not say what these settings are, and might reset what is left out.
type UnservedSettingsError struct{ Settings []series.Setting }

func (e *UnservedSettingsError) Error() string {
	return fmt.Sprintf("sending them could reset settings that the server does not show: %s", e.Settings)
}

// putAttachmentsBack takes the settings with which the list has just been made, if it has.
func (r restoration) putAttachmentsBack(ctx context.Context, madeWith series.Settings) error {
	if r.client.Routes().UpdateList == mpclient.NoRoute {
		return mpclient.ErrNoRoute
	}
	if madeWith == nil {
		if err := r.backUp(ctx); err != nil {
			return err
		}
	}
	u := &rewrite{list: r.list}
	addedMeanwhile := r.watchAdditions(ctx)

	// sent has the list's own attachments too, as the write may drop them.
	var sent map[string][]string
	_, err := r.confirm(ctx, write{
		kind: RewriteList,
		prepare: func(ctx context.Context) (err error) {
			if err := u.read(ctx); err != nil {
				return err
			}
			if unserved := lackedSettings(u.served.Over(madeWith)); len(unserved) > 0 {
				return &UnservedSettingsError{unserved}
			}
			if u.configuration, err = r.plan.addTo(u.configuration); err == nil {
				sent = itemsByField(u.configuration.Attachments())
			}
			return err
		},
		send: func(ctx context.Context) error { return u.send(ctx, u.served.Over(madeWith)) },
		shows: func(ctx context.Context) (bool, error) {
			configuration, err := r.client.ListConfiguration(ctx, r.name)
			if err != nil {
				return false, err
			}
			r.Left.Attachments = itemsLackedBy(configuration, sent)
			return len(r.Left.Attachments) == 0, u.readBack(ctx)
		},
	})
	if !u.written {
		return err
	}
	if u.after == nil {
		r.Left.Rows, r.Err = append(r.Left.Rows, u.journal.Lacking()...), err // the write may have dropped any row
		return err
	}

	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	if u.settleJournal(); !u.journal.IsEmpty() {
		dropped := r.apply(grace, reconcile.Goal{Journal: u.journal})[0]
		r.Left.Rows, r.Failed = append(r.Left.Rows, dropped.Journal.Lacking()...), append(r.Failed, dropped.Failed...)
		r.Duplicates = append(r.Duplicates, dropped.Duplicates...)
	}
	r.AddedMeanwhile = addedMeanwhile()
	return err
}

// itemsByField takes what is no array for an array of one, as a server may serve it.
func itemsByField(attachments map[string]string) map[string][]string {
	items := map[string][]string{}
	for field, text := range attachments {
		var array []json.RawMessage
		if json.Unmarshal([]byte(text), &array) != nil {
			items[field] = []string{text}
		}
		for _, item := range array {
			items[field] = append(items[field], string(item))
		}
	}
	return items
}

func itemsLackedBy(configuration *mpclient.List, wanted map[string][]string) map[string][]string {
	own, lacked := itemsByField(configuration.Attachments()), map[string][]string{}
	for field, items := range wanted {
		for _, item := range items {
			if !slices.Contains(own[field], item) {
				lacked[field] = append(lacked[field], item)
			}
		}
	}
	return lacked
}

// addTo returns a list's configuration with the planned attachments after its own.
func (p RestorePlan) addTo(configuration *mpclient.List) (*mpclient.List, error) {
	var doc map[string]json.RawMessage
	if err := json.Unmarshal([]byte(configuration.JSON()), &doc); err != nil {
		return nil, err
	}
	delete(doc, "rows") // so that UpdateList sends them as they were served

	own := configuration.Attachments()
	ownItems, savedItems := itemsByField(own), itemsByField(p.attachments)
	for field, lacked := range itemsLackedBy(configuration, p.Attachments) {
		switch saved := p.attachments[field]; {
		case own[field] == "" && len(lacked) == len(savedItems[field]):
			doc[field] = json.RawMessage(saved)
		case strings.HasPrefix(own[field], "{") && strings.HasPrefix(saved, "{"):
			return nil, errUnknownShape // each may be one item, or a wrapper of several
		default:
			doc[field] = json.RawMessage("[" + strings.Join(slices.Concat(ownItems[field], lacked), ",") + "]")
		}
	}
	text, err := json.Marshal(doc)
	if err != nil {
		return nil, err
	}
	merged, _, err := mpclient.ServedList{List: text, Configuration: text}.Decode(configuration.Name)
	return merged, err
}
