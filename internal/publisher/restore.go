package publisher

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/reconcile"
)

var errUnknownShape = errors.New("the list has others, in a form that cannot be added to safely")

// Missing is what a list lacks.
type Missing struct {
	// List says that the list itself is gone.
	List bool
	// Rows can be posted.
	Rows []reconcile.Record
	// Fields belong to columns that the list publishes without them. Posting those
	// would publish them twice, so they are left to a person.
	Fields []reconcile.Record
	// Attachments holds single mappings and output columns, as JSON by field name.
	Attachments map[string][]string
}

// CanBeSent reports whether a restore has anything to write.
func (m Missing) CanBeSent() bool { return m.List || len(m.Rows)+len(m.Attachments) > 0 }

// IsEmpty reports whether nothing is missing.
func (m Missing) IsEmpty() bool { return !m.CanBeSent() && len(m.Fields) == 0 }

// RestorePlan is what a restore will add. It adds nothing else, whatever the list
// loses between the plan and the restore.
type RestorePlan struct {
	Missing
	// Settings are those that the list has now, and keeps.
	Settings mpclient.Settings

	saved       *mpclient.List
	attachments map[string]string
}

// RestoreResult says how a restore went.
type RestoreResult struct {
	// Left is what the last read did not show. That includes whatever else a write
	// of the restore has taken, and could not put back.
	Left Missing
	// Settings are those that a new list was made without.
	Settings mpclient.Settings
	// Failed says why rows are left, and AttachmentsErr why mappings are.
	Failed         []reconcile.RowError
	AttachmentsErr error
	// Err ended the restore early.
	Err error

	Duplicates     []reconcile.Leftover
	AddedMeanwhile []mpclient.AuditEntry
}

// OK reports whether all is back.
func (r RestoreResult) OK() bool {
	return r.Left.IsEmpty() && len(r.Settings) == 0 && r.Err == nil && r.AttachmentsErr == nil
}

// PlanRestore compares a saved list, and its attachments, with the server's. It writes nothing.
func (m *Manager) PlanRestore(ctx context.Context, saved *mpclient.List, attachments map[string]string) (RestorePlan, error) {
	plan := RestorePlan{saved: saved, attachments: attachments}
	then, err := m.SnapshotOf(ctx, saved)
	if err != nil {
		return plan, err
	}
	now, err := m.ReadAfresh(ctx, saved.Name)
	configuration := &mpclient.List{}
	if plan.List = errors.Is(err, mpclient.ErrListMissing); plan.List {
		now, err = m.SnapshotOf(ctx, &mpclient.List{})
	} else if err == nil {
		configuration, err = m.client.ListConfiguration(ctx, saved.Name)
	}
	if err != nil {
		return plan, err
	}

	plan.Settings = now.Settings
	plan.Rows, plan.Fields = lackedBy(now, then.Records())
	plan.Attachments = itemsLackedBy(configuration, itemsByField(attachments))
	return plan, cmp.Or(then.Incomplete(), now.Incomplete())
}

// Restore carries out a plan. It sends no deletion.
func (m *Manager) Restore(ctx context.Context, plan RestorePlan) RestoreResult {
	result := RestoreResult{Left: plan.Missing}
	result.Err = m.with(ctx, plan.saved.Name, func(l *list) error {
		r := restoration{list: l, plan: plan, RestoreResult: &result}
		if err := r.createIfGone(ctx); err != nil {
			return err
		}
		if err := r.putRowsBack(ctx); err != nil {
			return err
		}
		if len(plan.Attachments) > 0 {
			r.AttachmentsErr = r.putAttachmentsBack(ctx)
		}
		return cmp.Or(r.Err, ctx.Err())
	})
	return result
}

type restoration struct {
	*list
	plan RestorePlan
	*RestoreResult
}

func (r restoration) createIfGone(ctx context.Context) error {
	_, err := r.refresh(ctx)
	if !r.plan.List || !errors.Is(err, mpclient.ErrListMissing) {
		r.Left.List = r.plan.List && err != nil
		return err
	}
	wanted := r.plan.saved.Settings
	made, _, err := r.create(ctx, wanted.Over(DefaultSettings()))
	if err != nil {
		return err
	}
	r.Left.List, r.Settings = false, mpclient.Settings{}
	for _, setting := range wanted.Differing(made.Settings) {
		r.Settings[setting] = wanted[setting]
	}
	return nil
}

func (r restoration) putRowsBack(ctx context.Context) error {
	now, err := r.current(ctx)
	if err != nil {
		return err
	}
	rows, fields := lackedBy(now, slices.Concat(r.plan.Rows, r.plan.Fields))
	result := r.apply(ctx, reconcile.Goal{Journal: reconcile.Journal{Owed: rows}})[0]
	r.Left.Rows, r.Left.Fields = lackedBy(cmp.Or(result.Snapshot, now), slices.Concat(result.Journal.Lacking(), fields))
	r.Failed, r.Duplicates = result.Failed, result.Duplicates
	return result.Err
}

// putAttachmentsBack is a change of settings that changes none of them.
func (r restoration) putAttachmentsBack(ctx context.Context) error {
	if r.client.Routes().UpdateList == mpclient.NoRoute {
		return mpclient.ErrNoRoute
	}
	if !r.plan.List {
		if err := r.backUp(ctx); err != nil {
			return err
		}
	}
	u := &settingsUpdate{list: r.list, SettingsChange: SettingsChange{Known: r.plan.saved.Settings}, SettingsResult: &SettingsResult{}}
	additions, additionsErr := u.additions(ctx)

	// sent has the list's own attachments too, as the write may drop them.
	var sent map[string][]string
	_, err := r.confirm(ctx, write{
		prepare: func(ctx context.Context) (err error) {
			if err = u.prepare(ctx); err == nil {
				u.configuration, err = r.plan.addTo(u.configuration)
			}
			if err == nil {
				sent = itemsByField(u.configuration.Attachments())
			}
			return err
		},
		send: u.send,
		shows: func(ctx context.Context) (bool, error) {
			configuration, err := r.client.ListConfiguration(ctx, r.name)
			if err != nil {
				return false, err
			}
			r.Left.Attachments = itemsLackedBy(configuration, sent)
			u.after, err = r.refresh(ctx)
			return len(r.Left.Attachments) == 0, err
		},
	})
	if !u.written {
		return err
	}
	if u.after == nil {
		r.Left.Rows, r.Err = append(r.Left.Rows, u.Journal.Lacking()...), err // the write may have dropped any row
		return err
	}

	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	if u.settleJournal(); !u.Journal.IsEmpty() {
		dropped := r.apply(grace, reconcile.Goal{Journal: u.Journal})[0]
		r.Left.Rows, r.Failed = append(r.Left.Rows, dropped.Journal.Lacking()...), append(r.Failed, dropped.Failed...)
		r.Duplicates = append(r.Duplicates, dropped.Duplicates...)
	}
	if additionsErr == nil {
		now, _ := u.additions(ctx) // a failure only costs the warning
		r.AddedMeanwhile = now[:max(len(now)-len(additions), 0)]
	}
	return err
}

// lackedBy returns the cells that a list lacks whole, and those of which it lacks only fields.
func lackedBy(list *Snapshot, records []reconcile.Record) (rows, fields []reconcile.Record) {
	for _, record := range (reconcile.Journal{Owed: records}).Settle(list.Snapshot).Lacking() {
		published := list.Find(record.Series).Columns()
		isPublished := func(cell reconcile.Cell) bool { return published.Has(cell.Column) }
		if cells := slices.DeleteFunc(slices.Clone(record.Cells), isPublished); len(cells) > 0 {
			rows = append(rows, reconcile.Record{Series: record.Series, Cells: cells})
		}
		if cells := slices.DeleteFunc(record.Cells, func(cell reconcile.Cell) bool { return !isPublished(cell) }); len(cells) > 0 {
			fields = append(fields, reconcile.Record{Series: record.Series, Cells: cells})
		}
	}
	return rows, fields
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
