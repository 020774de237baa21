package publisher

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// LossError says that a write removed more than it was meant to.
type LossError struct {
	// Lost are the series that went, whole or in part.
	Lost []series.Series
	// Unrestored counts those that the journal still owes.
	Unrestored int
	// Attachments holds the lost mappings and output columns, as JSON by field.
	Attachments map[string]string
	// ListRecreated says that the list itself went, with whatever mappings it had.
	ListRecreated bool
	// Guessed are the settings that the server did not show, so that the new list has the usual values.
	Guessed series.Settings
}

func (e *LossError) Error() string {
	switch {
	case e.ListRecreated:
		text := fmt.Sprintf("the request deleted the whole list, which was made again with %d of its %d other rows, but without any mappings", max(len(e.Lost)-e.Unrestored, 0), len(e.Lost))
		for _, setting := range slices.Sorted(maps.Keys(e.Guessed)) {
			text += fmt.Sprintf(", and with %s %q, as the server does not show what it was", setting, e.Guessed[setting])
		}
		return text
	case len(e.Lost) == 0:
		return "the request removed parts of the list that it was not meant to"
	case e.Unrestored == 0:
		return fmt.Sprintf("the request removed rows that it was not meant to (%d), and they were put back", len(e.Lost))
	}
	return fmt.Sprintf("the request removed rows that it was not meant to (%d), and %d could not be put back", len(e.Lost), e.Unrestored)
}

// IsUnsupported reports whether an error says that an assumed route is missing
// or does nothing.
func IsUnsupported(err error) bool {
	return errors.Is(err, reconcile.ErrNoEffect) ||
		mpclient.IsRouteMissing(err) && !errors.Is(err, mpclient.ErrListMissing) && !errors.Is(err, mpclient.ErrAbsenceUnproven)
}
