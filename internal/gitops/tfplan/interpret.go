package tfplan

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// builder sorts resources into lists.
type builder struct {
	lists map[ListID]*draft
}

type draft struct {
	List
	// repairs are what earlier applies have left unfinished.
	repairs map[series.Key]Change
	// unordered holds the new row resources whose keys are not yet in the feed's order.
	unordered map[string]bool
}

// Interpret reads the plan as changes to lists.
func (d *Document) Interpret() (*Plan, error) {
	all, err := d.resources()
	if err != nil {
		return nil, err
	}
	accounts, ofEnvironment := d.accounts(all)
	holders := slices.Grow([]Holder(nil), len(all))
	var resources []*resource
	var unreadable []UnreadableRows
	for _, r := range all {
		r.holder.List.Account = accounts[r.Address]
		if r.served != nil && r.served.UnreadableRows != nil {
			unreadable = append(unreadable, UnreadableRows{r.holder, r.served.UnreadableRows})
		}
		if holders = append(holders, r.holder); cmp.Or(r.existing(), r.wanted) != nil {
			resources = append(resources, r.withoutFalseDeletion()...)
		}
	}
	b := builder{lists: map[ListID]*draft{}}
	names := newListNames(&d.Configuration.Root, resources)
	for _, r := range resources {
		if r.Type == listType {
			b.addList(r)
			continue
		}
		if r.wanted.isUnknown("list") {
			r.wanted.List = names.of(r)
		}
		b.addRow(r)
	}

	plan := &Plan{Holders: holders, Others: d.others(), Errored: d.Errored != nil && *d.Errored, Incomplete: d.Complete != nil && !*d.Complete}
	plan.Secrets, plan.AccountsOfEnvironment, plan.Unreadable = d.secrets(), ofEnvironment, unreadable
	plan.SkipsLists = d.PriorState.Values.Root.hasListOutside(plan)
	// No field says so, but any other plan has an entry for each resource that it refreshed.
	plan.RefreshOnly = !plan.Errored && len(d.Drift) > 0 && len(d.Changes) == 0
	for _, id := range slices.SortedFunc(maps.Keys(b.lists), ListID.Compare) {
		if list := b.lists[id].finish(); !list.IsEmpty() {
			plan.Lists = append(plan.Lists, list)
		}
	}
	return plan, nil
}

func (b *builder) list(r *resource, name string) *draft {
	id := ListID{Name: name, Account: r.holder.List.Account}
	if b.lists[id] == nil {
		b.lists[id] = &draft{List: List{Name: name, Account: id.Account}, repairs: map[series.Key]Change{}, unordered: map[string]bool{}}
	}
	return b.lists[id]
}

func (b *builder) addList(r *resource) {
	old := r.existing()
	if old != nil && r.wanted != nil && old.Name != r.wanted.Name {
		deletion, creation := r.halves()
		b.addList(deletion)
		b.addList(creation)
		return
	}
	if old == nil && r.wanted == nil {
		return
	}

	list := b.list(r, cmp.Or(old, r.wanted).Name)
	list.Address = r.Address
	list.SensitiveName = list.SensitiveName || old.isSensitive("name") || r.wanted.isSensitive("name")
	list.Imported = list.Imported || r.imported
	list.Gone = list.Gone || r.stored != nil && r.served == nil
	list.Tainted = list.Tainted || r.Reason == "replace_because_tainted"
	if r.action == Delete && r.served == nil {
		r.action = Forget // nothing is left to delete
	}
	list.act(r.action)

	changes, edits := compareSettings(r.stored, r.served, r.wanted)
	for _, change := range changes {
		if r.imported && !change.Guard {
			change.Origin = UndoesEdit
		}
		list.Settings = append(list.Settings, change)
	}
	for _, edit := range edits {
		edit.Address, edit.Kept = r.Address, r.isPlanned && !edit.Undone
		list.SettingEdits = append(list.SettingEdits, edit)
	}

	served := r.served.inlineContent()
	stored, wanted := served, r.wanted.inlineContent()
	if r.stored != r.served {
		stored = r.stored.inlineContent()
	}
	if r.action == Update && !r.wanted.hasRows() {
		list.RowsReleased = r.served.hasRows() && !r.imported
		stored, wanted = served, served
	}
	list.RowsTakenOver = list.RowsTakenOver || r.action == Update && r.wanted.hasRows() && !r.served.hasRows()
	list.addContent(r, stored, served, wanted)
	b.addRepairs(r, served, func(s series.Series) Extent {
		return max(r.served.sensitive.at("rows").extent(s), served.sensitive[s.Key()])
	})
}

// act notes what a resource does to the list. Two can name one list, as when one
// forgets it and another imports it.
func (d *draft) act(action Action) {
	switch {
	case action == "" || action == Update:
	case d.Action == "" || d.Action == Forget:
		d.Action = action
	case action != Forget && action != d.Action:
		d.Action = Replace
	}
}

func (b *builder) addRow(r *resource) {
	old := r.existing()
	if old != nil && r.wanted != nil {
		if old.List != r.wanted.List || !old.sameRow(r.wanted) {
			deletion, creation := r.halves()
			b.addRow(deletion)
			b.addRow(creation)
			return
		}
		r.wanted.ID = old.ID
	}
	if old == nil && r.wanted == nil {
		return
	}

	row := cmp.Or(old, r.wanted)
	list := b.list(r, row.List)
	list.unordered[r.Address] = r.wanted != nil && r.wanted.ID == "" && len(r.wanted.Keys) > 1
	list.SensitiveName = list.SensitiveName || old.isSensitive("list") || r.wanted.isSensitive("list")
	switch {
	case r.imported:
		list.RowsImported = append(list.RowsImported, row.rowSeries())
	case r.action == Forget:
		list.RowsForgotten = append(list.RowsForgotten, row.rowSeries())
	}

	served, wanted := r.served.rowContent(), r.wanted.rowContent()
	if len(r.spared) > 0 {
		wanted.put(row.rowSeries(), r.spared, Nothing)
	}
	if changed := list.addContent(r, r.stored.rowContent(), served, wanted); !changed && r.action == Replace {
		for key, entry := range wanted.known {
			change := rewrite(entry, max(served.sensitive[key], wanted.sensitive[key]))
			change.Place = r.place()
			list.Changes = append(list.Changes, change)
		}
	}
	b.addRepairs(r, served, func(series.Series) Extent { return rowExtent(r.served.isSensitive) })
}

func rewrite(entry series.Entry, sensitive Extent) Change {
	return Change{Change: series.Change{Series: entry.Series, From: entry.Columns, To: entry.Columns}, Effect: Rewrite, Sensitive: sensitive}
}

func (d *draft) addContent(r *resource, stored, served, wanted *content) (changed bool) {
	d.HoldsSecrets = d.HoldsSecrets || r.Change.BeforeSensitive.anywhere() || r.Change.AfterSensitive.anywhere()
	changes, edits := compare(stored, served, wanted)
	for i := range changes {
		changes[i].Place = r.place()
	}
	d.Changes = append(d.Changes, changes...)
	for _, edit := range edits {
		edit.Place, edit.Kept = r.place(), r.isPlanned && !edit.Undone && len(r.spared) == 0
		d.Edits = append(d.Edits, edit)
	}
	return len(changes) > 0
}

// addRepairs notes a resource's pending repairs. They can be to series that
// another resource holds, or none.
func (b *builder) addRepairs(r *resource, served *content, sensitive func(series.Series) Extent) {
	if r.served == nil {
		return
	}
	for _, id := range r.served.PendingRepairs {
		if list, s, ok := series.ParseID(id); ok {
			repair := rewrite(series.Entry{Series: s, Columns: served.known[s.Key()].Columns}, sensitive(s))
			if r.action == Update {
				repair.Origin = Unfinished
			}
			b.list(r, list).repairs[s.Key()] = repair
		}
	}
}

func (d *draft) finish() List {
	d.markUndone()
	list := d.List
	if list.Action == Forget && list.Imported {
		list.Action = ""
	}
	if list.Gone {
		list.Edits = nil
	}
	if list.Action == Replace {
		list.Changes = slices.DeleteFunc(list.Changes, func(c Change) bool { return c.Effect == Rewrite })
	}
	if len(d.repairs) > 0 {
		list.markUnfinished(d.repairs)
	}
	list.Sort()
	return list
}

// Sort puts the changes and the edits in their order.
func (l *List) Sort() {
	slices.SortFunc(l.Changes, func(a, b Change) int { return cmp.Or(cmp.Compare(a.Effect, b.Effect), a.Series.Compare(b.Series)) })
	slices.SortFunc(l.Edits, func(a, b Edit) int { return a.Series.Compare(b.Series) })
}

// markUnfinished keeps what our own failed apply did from passing for an edit.
func (l *List) markUnfinished(repairs map[series.Key]Change) {
	l.Edits = slices.DeleteFunc(l.Edits, func(edit Edit) bool {
		_, pending := repairs[edit.Series.Key()]
		return pending
	})
	shown := map[series.Key]bool{}
	for i := range l.Changes {
		change := &l.Changes[i]
		key := change.Series.Key()
		if _, pending := repairs[key]; pending {
			change.Origin, change.Stored, shown[key] = Unfinished, nil, true
		}
	}
	for key, repair := range repairs {
		if repair.Origin == Unfinished && !shown[key] {
			l.Changes = append(l.Changes, repair)
		}
	}
}
