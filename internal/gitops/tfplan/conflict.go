package tfplan

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// ConflictKind says how a change and an edit cannot stand beside each other.
// Its values are those of the JSON report.
type ConflictKind string

// The conflicts of one series or setting, which is then in neither Changes nor Edits.
const (
	// SeriesDiffers is a series that one side removed and the other changed, or that
	// the two together would leave without a column.
	SeriesDiffers  ConflictKind = "series_differs"
	SettingDiffers ConflictKind = "setting_differs"
	// ImportDiffers is a series or a setting of a resource that is being imported, and so has no base.
	ImportDiffers ConflictKind = "import_differs"
	// SeriesCreatedTwice is a new row resource whose series the list has. Only an import settles it.
	SeriesCreatedTwice ConflictKind = "series_created_twice"
)

// The conflicts of a whole list. Its Changes and Settings are then the repository's
// side, and its Edits and SettingEdits the server's, both from the last apply.
const (
	// DeletedOnServer is a list that the repository has changed.
	DeletedOnServer ConflictKind = "deleted_on_server"
	// DeletedInRepository is a list that was edited on the server.
	DeletedInRepository ConflictKind = "deleted_in_repository"
	// ListCreatedTwice is a new list that the server has. Only an import settles it.
	ListCreatedTwice ConflictKind = "list_created_twice"
	// GoneWithRepairs is a list that is gone while an earlier apply still owes it rows.
	GoneWithRepairs ConflictKind = "gone_with_repairs"
	// ReplacedWithEdits is an edited list that would be deleted and created, as a tainted one is.
	ReplacedWithEdits ConflictKind = "replaced_with_edits"
)

// IsOfWholeList reports whether the conflict is about no single series or setting.
func (k ConflictKind) IsOfWholeList() bool {
	return !slices.Contains([]ConflictKind{SeriesDiffers, SettingDiffers, ImportDiffers, SeriesCreatedTwice}, k)
}

// NeedsImport reports whether undoing the server's side cannot settle the conflict.
func (k ConflictKind) NeedsImport() bool { return k == ListCreatedTwice || k == SeriesCreatedTwice }

// Sides holds a value as last applied, as the repository has it, and as the server has it.
type Sides[T any] struct{ Base, Repository, Server T }

// Conflict has a Series with its Columns, an Attribute with its Value, or neither.
type Conflict struct {
	Kind    ConflictKind
	Series  series.Series
	Columns Sides[series.Columns]

	Attribute string
	Value     Sides[string]

	Place
	// ImportID is set where only an import settles the conflict.
	ImportID  string
	Sensitive bool
}

// IsWhollyInConflict reports whether nothing of the list may be applied or pulled.
func (l List) IsWhollyInConflict() bool {
	return slices.ContainsFunc(l.Conflicts, func(c Conflict) bool { return c.Kind.IsOfWholeList() })
}
