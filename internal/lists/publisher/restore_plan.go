package publisher

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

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
	Settings series.Settings
	// Unknown are the settings that the backup lacks, and Guessed the values that
	// they get if the list is made again.
	Unknown []series.Setting
	Guessed series.Settings
	// Doubled are the series that publish a column twice now, and did not then.
	Doubled []reconcile.Leftover

	saved       *mpclient.List
	attachments map[string]string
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

	plan.Settings, plan.Unknown = now.Settings, lackedSettings(saved.Settings)
	if plan.List {
		plan.Guessed = guessedSettings(saved.Settings)
	}
	records := then.Records()
	plan.Rows, plan.Fields = lackedBy(now, records)
	plan.Doubled = now.Doubled(publishedOnce(records))
	plan.Attachments = itemsLackedBy(configuration, itemsByField(attachments))
	return plan, cmp.Or(then.Incomplete(), now.Incomplete())
}

func publishedOnce(records []reconcile.Record) series.Set {
	once := series.Set{}
	for _, record := range records {
		if columns := record.Cells.Columns(); len(columns) == len(record.Cells) {
			once.Put(record.Series, columns)
		}
	}
	return once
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
