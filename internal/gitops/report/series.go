package report

import (
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
)

const (
	hidden  = "(sensitive)"
	unknown = "(unknown)"
	none    = "-"
	// mostColumns bounds a cell. Those that change come first if it is reached.
	mostColumns = 40
)

func (l *layout) seriesTable(list tfplan.List) page.Group {
	header := []string{"Change", "Feed", "Series", "Columns before", "Columns after", l.lastColumn()}
	rank := func(c tfplan.Change) page.Priority {
		if c.Effect == tfplan.Addition && l.Facts.isSurprise(list, c) {
			return min(changePriority(c), warning)
		}
		return changePriority(c)
	}
	g := page.Table(header, list.Changes, rank, func(c tfplan.Change) []page.Phrase {
		note := page.Join([]page.Phrase{l.why(c.Origin, editOf(list, c)), l.Facts.describeHealth(list, c)}, "; ")
		return []page.Phrase{effectName(c), feedName(c), seriesName(c), columnsBefore(c), columnsAfter(c), note}
	})
	g.Rest = func(cut []int) page.Phrase {
		var t totals
		for _, i := range cut {
			t.addChange(list.Changes[i])
		}
		return t.hidden("Not shown: ")
	}
	return g
}

func changePriority(c tfplan.Change) page.Priority {
	undoes := c.Origin == tfplan.UndoesEdit
	switch {
	case c.Effect == tfplan.Removal && undoes:
		return removalUndoingEdit
	case c.Effect == tfplan.Removal:
		return removal
	case undoes:
		return undoingEdit
	case c.Effect == tfplan.Narrowing || c.Effect == tfplan.Undecided:
		return narrowing
	case c.Origin == tfplan.Unfinished || c.Series.Kind == series.Pattern:
		return notable
	}
	return ordinary
}

func effectName(c tfplan.Change) page.Phrase {
	switch c.Effect {
	case tfplan.Removal:
		return page.Strong("Remove").In(page.Red)
	case tfplan.Narrowing:
		if c.From.Covers(c.To) {
			return page.Strong("Fewer columns").In(page.Red)
		}
		return page.Strong("Other columns").In(page.Red)
	case tfplan.Undecided:
		return page.Say("Unknown").In(page.Yellow)
	case tfplan.Rewrite:
		return page.Say("Write again")
	case tfplan.Widening:
		return page.Say("More columns").In(page.Green)
	}
	return page.Say("Add").In(page.Green)
}

// covered returns what stands in for a part of a series that is sensitive or
// unknown, or nil if it can be shown.
func covered(c tfplan.Change, part tfplan.Extent) page.Phrase {
	switch {
	case c.Unknown >= part:
		return page.Say(unknown)
	case c.Sensitive >= part:
		return page.Say(hidden)
	}
	return nil
}

func feedName(c tfplan.Change) page.Phrase {
	if cover := covered(c, tfplan.Feed); cover != nil {
		return cover
	}
	return page.Value(c.Series.Feed)
}

func seriesName(c tfplan.Change) page.Phrase {
	name := covered(c, tfplan.Keys)
	if name == nil {
		name = page.Value(c.Series.Text)
	}
	if c.Series.Kind == series.Pattern {
		return page.Say("pattern {}", name)
	}
	return name
}

func columnsBefore(c tfplan.Change) page.Phrase {
	if c.Unknown >= tfplan.Keys {
		return page.Say(unknown)
	}
	return columns(c, c.From, c.To)
}

func columnsAfter(c tfplan.Change) page.Phrase {
	if c.Unknown >= tfplan.Columns {
		return page.Say(unknown)
	}
	return columns(c, c.To, c.From)
}

// columns marks those that the other side lacks, if there is one.
func columns(c tfplan.Change, side, other series.Columns) page.Phrase {
	switch {
	case len(side) == 0:
		return page.Say(none)
	case c.Sensitive >= tfplan.Columns:
		return page.Say(hidden)
	case len(side) > mostColumns:
		side = side.Minus(other).Union(side)
	}
	names := page.Each(side[:min(len(side), mostColumns)], func(name string) page.Phrase {
		if len(other) > 0 && !other.Has(name) {
			return page.Strong("{}", page.Value(name))
		}
		return page.Value(name)
	})
	if len(side) > mostColumns {
		return page.Enumerate(names, len(side))
	}
	return page.Join(names, ", ")
}

// editOf says what the edit was that a change undoes, where that can be told.
func editOf(list tfplan.List, c tfplan.Change) page.Phrase {
	if c.Origin != tfplan.UndoesEdit || list.Gone || list.Imported || c.Importing || c.Effect == tfplan.Undecided {
		return nil
	}
	return describeEdit(c.Stored, c.From, c.Sensitive != tfplan.Nothing)
}

func describeEdit(from, to series.Columns, sensitive bool) page.Phrase {
	gained, lost := to.Minus(from), from.Minus(to)
	switch {
	case len(from) == 0:
		return page.Say("someone added it")
	case len(to) == 0:
		return page.Say("someone removed it")
	case sensitive || len(gained) > 0 && len(lost) > 0:
		return page.Say("someone changed its columns")
	case len(lost) > 0:
		return page.Say("someone removed {}", page.Values(lost, 3))
	}
	return page.Say("someone added {}", page.Values(gained, 3))
}

// In the daily cycle a change comes from the repository, unless it says otherwise.
func (l *layout) lastColumn() string {
	if l.isOfCycle() {
		return "Note"
	}
	return "Why"
}

func (l *layout) why(origin tfplan.Origin, edit page.Phrase) page.Phrase {
	switch {
	case origin == tfplan.Unfinished:
		return page.Say("Unfinished by an earlier apply")
	case origin == tfplan.FromConfiguration && l.isOfCycle():
		return nil
	case origin == tfplan.FromConfiguration:
		return page.Say("Configuration")
	case edit == nil:
		return page.Strong("Undoes an edit made elsewhere").In(page.Yellow)
	}
	return page.Say("{} {}", page.Strong("Undoes an edit made elsewhere:").In(page.Yellow), edit)
}

// asChange lets an edit or a conflict be shown as a change is.
func asChange(change series.Change, sensitive bool) tfplan.Change {
	if sensitive {
		return tfplan.Change{Change: change, Sensitive: tfplan.Feed}
	}
	return tfplan.Change{Change: change}
}
