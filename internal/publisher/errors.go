package publisher

import (
	"errors"
	"fmt"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Causes that callers can test for with errors.Is.
var (
	ErrExists     = errors.New("it exists already")
	ErrNoEffect   = errors.New("the server accepted the request, but reading back shows no change")
	ErrDropped    = errors.New("the server accepted the row, but the list does not hold it when read back")
	ErrRejected   = errors.New("the server rejected the row")
	ErrUnsettled  = errors.New("the server keeps the series in rows that cannot be brought to the wanted columns")
	ErrPinned     = errors.New("its rows cannot be changed safely")
	ErrFieldsKept = errors.New("the old row was kept, because the new one lacks fields that were set in the web interface")
	ErrFieldsLost = errors.New("the server dropped fields that were set in the web interface")
)

// RowError is the failure of one series, which does not stop the others.
type RowError struct {
	Series series.Series
	Err    error
}

// LossError says that a write removed more than it was meant to.
type LossError struct {
	// Lost counts the rows that went.
	Lost int
	// Unrestored are those that could not be put back, and Cause says why.
	Unrestored []mpclient.Row
	Cause      error
	// Attachments holds the lost mappings and output columns, as JSON by field.
	Attachments map[string]string
	// ListRecreated says that the list itself went, with whatever mappings it had.
	ListRecreated bool
}

func (e *LossError) Error() string {
	switch {
	case e.ListRecreated:
		return fmt.Sprintf("the request deleted the whole list, which was made again with %d of its %d other rows, but without any mappings", e.Lost-len(e.Unrestored), e.Lost)
	case e.Lost == 0:
		return "the request removed parts of the list that it was not meant to"
	case len(e.Unrestored) == 0:
		return fmt.Sprintf("the request removed rows that it was not meant to (%d), and they were put back", e.Lost)
	}
	return fmt.Sprintf("the request removed rows that it was not meant to (%d), and %d could not be put back", e.Lost, len(e.Unrestored))
}

// IsUnsupported reports whether an error says that an assumed route is missing
// or does nothing.
func IsUnsupported(err error) bool {
	return errors.Is(err, ErrNoEffect) ||
		mpclient.IsRouteMissing(err) && !errors.Is(err, mpclient.ErrListMissing) && !errors.Is(err, mpclient.ErrAbsenceUnproven)
}

// Leftover is a removal that a person has to make.
type Leftover struct {
	Series     series.Series
	Identities []string
	// Keep is empty when the rows are to go whole.
	Keep series.Columns
}

func (l Leftover) String() string {
	identities := strings.Join(l.Identities, ", ")
	if len(l.Keep) == 0 {
		return fmt.Sprintf("%s: delete the row with identity %s", l.Series, identities)
	}
	return fmt.Sprintf("%s: leave only the columns %s, each once (identity %s)", l.Series, l.Keep, identities)
}
