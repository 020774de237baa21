package report

import (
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

func seriesTable(list tfplan.List) *group {
	header := []string{"Change", "Feed", "Series", "Columns before", "Columns after", "Why"}
	g := newGroup(header, list.Changes, changePriority, func(c tfplan.Change) []phrase {
		return []phrase{effectName(c), feedName(c), seriesName(c), columnsBefore(c), columnsAfter(c), why(c.Origin, editOf(list, c))}
	})
	g.rest = func(cut []int) phrase {
		var t totals
		for _, i := range cut {
			t.addChange(list.Changes[i])
		}
		return t.hidden("Not shown: ")
	}
	return g
}

func changePriority(c tfplan.Change) priority {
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

func effectName(c tfplan.Change) phrase {
	switch c.Effect {
	case tfplan.Removal:
		return strong("Remove").in(red)
	case tfplan.Narrowing:
		if c.From.Covers(c.To) {
			return strong("Fewer columns").in(red)
		}
		return strong("Other columns").in(red)
	case tfplan.Undecided:
		return say("Unknown").in(yellow)
	case tfplan.Rewrite:
		return say("Write again")
	case tfplan.Widening:
		return say("More columns").in(green)
	}
	return say("Add").in(green)
}

// covered returns what stands in for a part of a series that is sensitive or
// unknown, or nil if it can be shown.
func covered(c tfplan.Change, part tfplan.Extent) phrase {
	switch {
	case c.Unknown >= part:
		return say(unknown)
	case c.Sensitive >= part:
		return say(hidden)
	}
	return nil
}

func feedName(c tfplan.Change) phrase {
	if cover := covered(c, tfplan.Feed); cover != nil {
		return cover
	}
	return value(c.Series.Feed)
}

func seriesName(c tfplan.Change) phrase {
	name := covered(c, tfplan.Keys)
	if name == nil {
		name = value(c.Series.Text)
	}
	if c.Series.Kind == series.Pattern {
		return say("pattern {}", name)
	}
	return name
}

func columnsBefore(c tfplan.Change) phrase {
	if c.Unknown >= tfplan.Keys {
		return say(unknown)
	}
	return columns(c, c.From, c.To)
}

func columnsAfter(c tfplan.Change) phrase {
	if c.Unknown >= tfplan.Columns {
		return say(unknown)
	}
	return columns(c, c.To, c.From)
}

// columns marks those that the other side lacks, if there is one.
func columns(c tfplan.Change, side, other series.Columns) phrase {
	switch {
	case len(side) == 0:
		return say(none)
	case c.Sensitive >= tfplan.Columns:
		return say(hidden)
	case len(side) > mostColumns:
		side = side.Minus(other).Union(side)
	}
	names := each(side[:min(len(side), mostColumns)], func(name string) phrase {
		if len(other) > 0 && !other.Has(name) {
			return strong("{}", value(name))
		}
		return value(name)
	})
	if len(side) > mostColumns {
		return enumerate(names, len(side))
	}
	return join(names, ", ")
}

// editOf says what the edit was that a change undoes, where that can be told.
func editOf(list tfplan.List, c tfplan.Change) phrase {
	if c.Origin != tfplan.UndoesEdit || list.Gone || list.Imported || c.Effect == tfplan.Undecided {
		return nil
	}
	return describeEdit(c.Stored, c.From, c.Sensitive != tfplan.Nothing)
}

func describeEdit(from, to series.Columns, sensitive bool) phrase {
	gained, lost := to.Minus(from), from.Minus(to)
	switch {
	case len(from) == 0:
		return say("someone added it")
	case len(to) == 0:
		return say("someone removed it")
	case sensitive || len(gained) > 0 && len(lost) > 0:
		return say("someone changed its columns")
	case len(lost) > 0:
		return say("someone removed {}", values(lost, 3))
	}
	return say("someone added {}", values(gained, 3))
}

func why(origin tfplan.Origin, edit phrase) phrase {
	switch {
	case origin == tfplan.Unfinished:
		return say("Unfinished by an earlier apply")
	case origin == tfplan.FromConfiguration:
		return say("Configuration")
	case edit == nil:
		return strong("Undoes an edit made elsewhere").in(yellow)
	}
	return say("{} {}", strong("Undoes an edit made elsewhere:").in(yellow), edit)
}

// editBullets are for a list that a failed plan has no changes for.
func editBullets(list tfplan.List) *group {
	return newBullets(list.Edits, undoingEdit, func(edit tfplan.Edit) phrase {
		c := tfplan.Change{Change: edit.Change}
		if edit.Sensitive {
			c.Sensitive = tfplan.Feed
		}
		return say("{} {}: {}.", feedName(c), seriesName(c), describeEdit(edit.From, edit.To, edit.Sensitive))
	})
}
