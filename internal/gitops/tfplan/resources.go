package tfplan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

const (
	listType = "marketplace_publisher_list"
	rowType  = "marketplace_list_row"
)

// resource is a list's or a row's resource, with its three versions.
type resource struct {
	*resourceChange
	action                 Action
	imported               bool
	stored, served, wanted *version
}

func (r *resourceChange) isOurs() bool {
	return r.Mode == "managed" && (r.Type == listType || r.Type == rowType)
}

// resources joins the drift and the change of each list and row, and leaves out
// those that have neither and no secret.
func (d *document) resources() ([]*resource, error) {
	type instance struct{ address, deposed string }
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
		found[instance{entry.Address, entry.Deposed}] = r
	}

	for i := range d.Changes {
		entry := &d.Changes[i]
		if !entry.isOurs() {
			continue
		}
		action, ok := entry.action()
		if !ok {
			return nil, fmt.Errorf("the plan does %.40q to %s, which this release does not know. Use the newest release of this command", action, entry.Address)
		}
		r := &resource{resourceChange: entry, action: action, imported: entry.Change.Importing != nil}
		if action == "" && !r.imported && !entry.Change.AfterSensitive.anywhere() {
			continue
		}
		var err error
		if r.served, r.wanted, err = entry.versions(); err != nil {
			return nil, err
		}
		switch action {
		case Forget:
			r.wanted = r.served
		case Create:
			r.served = nil // what it forgets first stays as it is
		}
		if r.served == nil && action != Create || r.wanted == nil && action != Delete {
			return nil, fmt.Errorf("the plan is damaged: it lacks the values of %s. %s", entry.Address, howToMake)
		}

		id := instance{entry.Address, entry.Deposed}
		switch drifted := found[id]; {
		case r.imported:
			r.stored = r.wanted // all that the configuration lacks was made elsewhere
		case drifted != nil:
			r.stored = drifted.stored
		default:
			r.stored = r.served
		}
		found[id] = r
	}

	return slices.SortedFunc(maps.Values(found), func(a, b *resource) int {
		return cmp.Or(cmp.Compare(a.Address, b.Address), cmp.Compare(a.Deposed, b.Deposed))
	}), nil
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
	deletion = &resource{resourceChange: r.resourceChange, stored: r.stored, served: r.served}
	if r.served != nil {
		deletion.action = Delete
	}
	return deletion, &resource{resourceChange: r.resourceChange, action: Create, wanted: r.wanted}
}
