package tfplan

import (
	"terraform-provider-marketplace/internal/series"
)

// compare returns a resource's changes from served to wanted, and its edits from stored to served.
func compare(stored, served, wanted *content) ([]Change, []Edit) {
	sensitive := func(key series.Key) Extent {
		return max(stored.sensitive[key], served.sensitive[key], wanted.sensitive[key])
	}
	undecided := map[series.Key]*Change{}
	for _, change := range wanted.undecided {
		undecided[change.scope()] = &change
	}
	// undecidedAt finds the unknown part of the configuration that holds a series.
	undecidedAt := func(key series.Key) *Change {
		for _, scope := range []series.Key{key, {Feed: key.Feed, Kind: key.Kind}, {Feed: key.Feed}, {}} {
			if change := undecided[scope]; change != nil {
				return change
			}
		}
		return nil
	}

	var editDiffs []series.Change
	if stored != served {
		editDiffs = series.Diff(stored.known, served.known)
	}

	diffs := series.Diff(served.known, wanted.known)
	changes := make([]Change, 0, len(diffs))
	for _, diff := range diffs {
		key := diff.Series.Key()
		if len(diff.To) == 0 && undecidedAt(key) != nil {
			continue
		}
		changes = append(changes, Change{Change: diff, Effect: EffectOf(diff), Sensitive: sensitive(key)})
	}

	var edits []Edit
	for _, diff := range editDiffs {
		key := diff.Series.Key()
		// What cannot be shown to keep an edit counts as undoing it.
		change := undecidedAt(key)
		if change != nil {
			change.Origin = UndoesEdit
		}
		edits = append(edits, Edit{Change: diff, Sensitive: sensitive(key) != Nothing, Undone: change != nil})
	}

	for key, change := range undecided {
		change.From, change.Sensitive = served.known[key].Columns, max(change.Sensitive, sensitive(key))
		changes = append(changes, *change)
	}
	return changes, edits
}

// scope is the known part of an undecided change's series.
func (c Change) scope() series.Key {
	key := c.Series.Key()
	switch c.Unknown {
	case Feed:
		return series.Key{}
	case Keys:
		key.Text = ""
	}
	return key
}

// EffectOf says what a difference does to its series.
func EffectOf(diff series.Change) Effect {
	switch {
	case len(diff.To) == 0:
		return Removal
	case len(diff.From) == 0:
		return Addition
	case diff.To.Covers(diff.From):
		return Widening
	}
	return Narrowing
}

// compareSettings is compare for settings. A version that is nil has no say.
func compareSettings(stored, served, wanted *version) (changes []SettingChange, edits []SettingEdit) {
	for _, s := range settings {
		sensitive := stored.isSensitive(s.attribute) || served.isSensitive(s.attribute) || wanted.isSensitive(s.attribute)
		guard, unknown := s.wire == "", wanted.isUnknown(s.attribute)
		changed := wanted != nil && (unknown || !s.wire.Same(s.in(served), s.in(wanted)))
		if s.attribute == "skip_destroy" && served == nil && !unknown {
			changed = wanted != nil && wanted.SkipDestroy // its default is no news, and stays out of the fingerprint
		}
		edited := !guard && stored != nil && served != nil && s.value(stored) != nil && s.value(served) != nil &&
			!s.wire.Same(s.in(stored), s.in(served))

		if changed {
			change := SettingChange{Attribute: s.attribute, From: s.in(served), To: s.in(wanted), Guard: guard, Sensitive: sensitive, Unknown: unknown}
			if edited {
				change.Origin = UndoesEdit
			}
			changes = append(changes, change)
		}
		if edited {
			edits = append(edits, SettingEdit{Attribute: s.attribute, From: s.in(stored), To: s.in(served), Sensitive: sensitive, Undone: changed || wanted == nil})
		}
	}
	return changes, edits
}
