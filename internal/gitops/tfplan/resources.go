package tfplan

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

const (
	listType = "marketplace_publisher_list"
	rowType  = "marketplace_list_row"
)

// resource is a list's or a row's resource, with its three versions.
type resource struct {
	*resourceChange
	holder Holder
	action Action
	// isPlanned is false for a resource of which there is only the drift.
	isPlanned, imported    bool
	stored, served, wanted *version
	// spared are the columns that a row's deletion leaves, as it does not know of them.
	spared series.Columns
}

// instance is one object in the state.
type instance struct{ address, deposed string }

func (r *resourceChange) instance() instance { return instance{r.Address, r.Deposed} }

func (r *resourceChange) isOurs() bool {
	return r.Mode == "managed" && (r.Type == listType || r.Type == rowType)
}

// resources joins the drift and the change of each list and row, in the order of their
// addresses. One that has nothing to tell has no versions.
func (d *Document) resources() ([]*resource, error) {
	found := map[instance]*resource{}
	for i := range d.Drift {
		entry := &d.Drift[i]
		if !entry.isOurs() {
			continue
		}
		r := &resource{resourceChange: entry}
		var err error
		if r.stored, r.served, err = entry.versions(); err != nil {
			return nil, err
		}
		r.wanted = r.served // unless a change follows
		r.holder = Holder{Address: entry.Address, List: ListID{Name: r.stored.listName()}, InState: true}
		found[entry.instance()] = r
	}

	for i := range d.Changes {
		entry := &d.Changes[i]
		if !entry.isOurs() {
			continue
		}
		r, err := planned(entry, found[entry.instance()])
		if err != nil {
			return nil, err
		}
		found[entry.instance()] = r
	}
	return slices.SortedFunc(maps.Values(found), func(a, b *resource) int {
		return cmp.Or(cmp.Compare(a.Address, b.Address), cmp.Compare(a.Deposed, b.Deposed))
	}), nil
}

// planned reads a change. drifted is what the refresh found, if it found anything.
func planned(entry *resourceChange, drifted *resource) (*resource, error) {
	r := &resource{resourceChange: entry, action: entry.action(), isPlanned: true, imported: entry.Change.Importing != nil}
	if !r.action.IsKnown() {
		return nil, fmt.Errorf("the plan does %.40q to %s, which this release does not know. Use the newest release of this command", r.action, entry.Address)
	}
	if r.action == "" && drifted == nil && !r.imported && !entry.Change.AfterSensitive.anywhere() {
		var before heading
		_ = json.Unmarshal(entry.Change.Before, &before) // what is damaged is refused where it matters
		if before.UnreadableRows == nil {
			r.holder = holderOf(entry, before.Name+before.List, "", nil)
			return r, nil
		}
	}
	var err error
	if r.served, r.wanted, err = entry.versions(); err != nil {
		return nil, err
	}
	r.holder = holderOf(entry, r.served.listName(), r.wanted.listName(), drifted)
	leaves := r.action == Delete || r.action == Forget
	isGoneAlready := drifted != nil && drifted.served == nil
	if !isGoneAlready && (r.served == nil && r.action != Create || r.wanted == nil && !leaves) {
		return nil, fmt.Errorf("the plan is damaged: it lacks the values of %s. %s", entry.Address, howToMake)
	}

	r.stored = r.served
	switch {
	case r.imported:
		r.stored = r.wanted // all that the configuration lacks was made elsewhere
	case drifted != nil:
		// What has left the configuration may be planned from its state before the refresh.
		if r.action == Delete && r.served != nil && drifted.served != nil {
			r.spared = series.Columns(drifted.served.Columns).Minus(r.served.Columns)
		}
		r.stored, r.served = drifted.stored, drifted.served
	}
	if isGoneAlready && r.wanted == nil && r.action == "" {
		r.action = Delete
	}
	return r, nil
}

// withoutFalseDeletion says a destroy that leaves its object on the server as what it
// is: the object is forgotten, and in a replacement another one is created.
func (r *resource) withoutFalseDeletion() []*resource {
	isSpared := r.existing() != nil && r.existing().SkipDestroy
	forgotten := *r
	forgotten.action, forgotten.wanted = Forget, r.served
	switch {
	case r.action == Forget, r.action == Delete && isSpared:
		return []*resource{&forgotten}
	case r.action == ForgetAndCreate, r.action == Replace && isSpared:
		_, creation := r.halves()
		return []*resource{&forgotten, creation}
	}
	return []*resource{r}
}

func (r *resource) place() Place {
	return Place{Address: r.Address, RowResource: r.Type == rowType, Importing: r.imported, Replacing: r.action == Replace}
}

func (r *resourceChange) versions() (before, after *version, err error) {
	before, beforeErr := decodeVersion(r.Change.Before, marks{}, r.Change.BeforeSensitive)
	after, afterErr := decodeVersion(r.Change.After, r.Change.AfterUnknown, r.Change.AfterSensitive)
	if errors.Join(beforeErr, afterErr) != nil {
		return nil, nil, fmt.Errorf("the attributes of %s are not those that this release knows. Use the command of the same release as the provider", r.Address)
	}
	return before, after, nil
}

// existing is the latest version from before the apply.
func (r *resource) existing() *version { return cmp.Or(r.served, r.stored) }

// halves splits a replacement that ends up as another list or series into a
// deletion and a creation.
func (r *resource) halves() (deletion, creation *resource) {
	deletion = &resource{resourceChange: r.resourceChange, holder: r.holder, action: Delete, isPlanned: true, stored: r.stored, served: r.served}
	return deletion, &resource{resourceChange: r.resourceChange, holder: r.holder, action: Create, wanted: r.wanted}
}
