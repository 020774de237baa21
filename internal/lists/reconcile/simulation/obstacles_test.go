package simulation

import (
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// An obstacle is something that the server will not do for one series. It excuses no
// broken promise: the apply must still fail, and say so. It only means that the series
// need not be finished. The functions here return "" where there is none.
const (
	keyHasLeft     = "the series' key has left its feed"
	columnHasLeft  = "a column of the series has left its feed"
	fieldsDropped  = "the series has fields, which the server drops"
	fieldsMerged   = "the series has a column with fields and without, and the server merges rows"
	alreadyDoubled = "the column is there twice without its fields, and a repair would add a third"
	notPostable    = "the row is of an unknown type"
	noDeletion     = "the series must lose a row, and the server deletes none"
	wrongRoute     = "the series must lose a row, and deletions take other rows"
	rowIsLocked    = "the series' rows are locked"
	additionFailed = "the series' removal waits for an addition that has an obstacle"
	madeByAnother  = "someone else has made the series, and no refresh has imported it"
)

// obstacleToRepair returns why no request could bring a cell back to a list.
func (w *world) obstacleToRepair(c cell, list view) string {
	switch {
	case c.series == seriesOf(oddRow):
		return notPostable
	case w.refusesKey(c.series), w.cannotSplitKey(c.series):
		return keyHasLeft
	case c.column == retired, list.has(cell{series: c.series, column: retired}):
		return columnHasLeft
	case c.fields != "" && w.server.DropCompanyColumns:
		return fieldsDropped
	case c.fields != "" && w.server.SecondRow == mockserver.Merge && w.server.SplitColumns && list.has(c.withoutFields()):
		return fieldsMerged
	case c.hasFields() && list.countWithoutFields(c) > 1:
		return alreadyDoubled
	}
	return ""
}

// obstacleToPost returns why a series with the given staying cells may get no new row.
func (w *world) obstacleToPost(name string, staying []cell) string {
	switch {
	case w.refusesKey(name), w.cannotSplitKey(name):
		return keyHasLeft
	case slices.ContainsFunc(staying, func(c cell) bool { return c.column == retired }):
		return columnHasLeft
	case w.server.DropCompanyColumns && slices.ContainsFunc(staying, cell.hasFields):
		return fieldsDropped
	}
	return ""
}

// obstacleToRemove returns why a series may not lose columns, and keep the given cells.
func (w *world) obstacleToRemove(name string, staying []cell) string {
	isLocked := func(key string) bool { return strings.HasSuffix(name, " "+strings.ToLower(key)) }
	switch {
	case w.hasWrongRoute():
		return wrongRoute
	case w.server.DeleteRow != mockserver.RouteWorks:
		return noDeletion
	case slices.ContainsFunc(w.server.LockedKeys, isLocked):
		return rowIsLocked
	case len(staying) == 0:
		return ""
	}

	mustSwap := w.server.SecondRow == mockserver.Merge || w.server.SharedIdentity
	alsoWithoutFields := func(c cell) bool { return c.hasFields() && w.oracle.truth[c.withoutFields()] > w.oracle.truth[c] }
	switch {
	case mustSwap && w.hasExpired(name):
		return keyHasLeft
	case w.server.SecondRow == mockserver.Merge && slices.ContainsFunc(staying, alsoWithoutFields):
		return fieldsMerged
	}
	return w.obstacleToPost(name, staying)
}

func (w *world) hasWrongRoute() bool {
	return w.routeDeletesList || w.server.DeleteRowWipes || w.server.DeleteRowTakesFeed
}

func (w *world) hasExpired(name string) bool {
	row := rowOf(w.expired)
	return row.Pattern == "" && name == seriesOf(row)
}

func (w *world) refusesKey(name string) bool { return w.server.StrictKeys && w.hasExpired(name) }

// cannotSplitKey is so since only the feed's keys can say how the ambiguous one splits.
func (w *world) cannotSplitKey(name string) bool { return w.expired == ambiguous && w.hasExpired(name) }
