package report

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

// conflict is one of a list's.
type conflict struct {
	*tfplan.Conflict
	list *tfplan.List
	// place counts the conflicts of the list that come before it.
	place int
}

// conflictSections has one for all that a value in a sheet settles, one for the
// series that need an import, and one for each list that is in conflict as a whole.
func (l *layout) conflictSections() []section {
	if l.Outcome.WrongAccount {
		return nil
	}
	var ofValues, ofRows []conflict
	var ofLists []section
	for i := range l.plan().Lists {
		list := &l.Plan.Lists[i]
		for n := range list.Conflicts {
			switch c := (conflict{&list.Conflicts[n], list, n}); {
			case c.Kind.IsOfWholeList():
				ofLists = append(ofLists, l.listConflictSection(c)...)
			case c.Kind.NeedsImport():
				ofRows = append(ofRows, c)
			default:
				ofValues = append(ofValues, c)
			}
		}
	}
	return slices.Concat(l.valueConflictsSection(ofValues), rowConflictsSection(ofRows), ofLists)
}

// conflictsShownFirst of each list leave room for the errors and for other lists.
const conflictsShownFirst = 20

func (c conflict) priority() page.Priority {
	if c.place < conflictsShownFirst {
		return conflicting
	}
	return firstEdits
}

// isServerUnread reports whether it is known only that the server has the series, and not with which columns.
func isServerUnread(c tfplan.Conflict) bool {
	return c.Kind == tfplan.SeriesCreatedTwice && len(c.Columns.Server) == 0
}

func conflictTable(conflicts []conflict) page.Group {
	header := []string{"Conflict", "List", "Feed", "Series or setting", "Last applied", "Repository", "Server", ""}
	g := page.Table(header, conflicts, conflict.priority, func(c conflict) []page.Phrase {
		cells := []page.Phrase{page.Say("Both changed it"), listName(*c.list)}
		if c.Attribute != "" {
			cells = append(cells, nil, page.Say(settingName(c.Attribute)),
				settingValue(c.Value.Base, c.Sensitive), settingValue(c.Value.Repository, c.Sensitive), settingValue(c.Value.Server, c.Sensitive), nil)
		} else {
			s, sides := asChange(series.Change{Series: c.Series}, c.Sensitive), c.Columns
			cells = append(cells, feedName(s), seriesName(s),
				columns(s, sides.Base, nil), columns(s, sides.Repository, sides.Server), columns(s, sides.Server, sides.Repository), nil)
		}
		switch c.Kind {
		case tfplan.ImportDiffers:
			cells[0], cells[4] = page.Say("Import differs"), nil
		case tfplan.SeriesCreatedTwice:
			cells[0], cells[4] = page.Say("Both added it"), nil
		}
		if isServerUnread(*c.Conflict) {
			cells[6] = nil
		}
		return cells
	})
	g.Rest = func(cut []int) page.Phrase {
		return page.Say("Not shown: " + words.Counted(len(cut), "conflict") + ".")
	}
	return g
}

func (l *layout) valueConflictsSection(conflicts []conflict) []section {
	if len(conflicts) == 0 {
		return nil
	}
	listOf := func(c conflict) *tfplan.List { return c.list }
	ways := []page.Block{page.Paragraph(page.Strong("To let the server win,"), page.Say("write its value into the sheet, {} or the {} file.", page.Value("lists.yaml"), page.Value(".tf")))}
	if inline := distinctLists(filter(conflicts, func(c conflict) bool { return !c.RowResource }), listOf); len(inline) > 0 {
		ways = append(ways,
			page.Paragraph(page.Say("For a list with a sheet, this command does so. It also takes back the list's other changes that are not applied yet:")),
			page.Command(commandFor("marketplace pull", inline...)))
	}
	lists := distinctLists(conflicts, listOf)
	ways = append(ways, l.repositoryWins("run this. It also undoes the other edits of each list that it names:", lists...)...)
	return newSection(page.Say("Conflicts"), conflictTable(conflicts), l.Facts.lastEditorBullets(lists), newPassage(conflicting, ways...))
}

func (l *layout) repositoryWins(how string, lists ...tfplan.List) []page.Block {
	opening := page.Strong("To let the repository win,")
	if l.printed == "" {
		return []page.Block{page.Paragraph(opening, page.Say("run {}, whose report gives the command.", page.Value("marketplace plan")))}
	}
	return []page.Block{page.Paragraph(opening, page.Say(how)), l.undo(lists...)}
}

func rowConflictsSection(conflicts []conflict) []section {
	imports := page.Passages(conflicts, conflict.priority, func(c conflict) []page.Block { return []page.Block{importBlock(*c.Conflict)} })
	imports.Caption = page.Say("To leave a series to whoever added it, remove its resource. To take it over, add its import to a {} file:", page.Value(".tf"))
	return newSection(page.Say("Conflicts over who added a series"), conflictTable(conflicts), imports)
}

func (l *layout) listConflictSection(c conflict) []section {
	list := *c.list
	cause, ways := l.explainListConflict(c)
	groups := []page.Group{newPassage(conflicting, append([]page.Block{page.Paragraph(cause)}, ways...)...)}
	// The cause says all of a deletion, and of a new list.
	if !isLost(list) && c.Kind != tfplan.ListCreatedTwice {
		changes, settings := l.seriesTable(list), l.settingsTable(list)
		changes.Caption, settings.Caption = page.Say("The repository's changes:"), page.Say("The repository's settings:")
		groups = append(groups, changes, settings)
	}
	edits := editTable(editsOf(c.list, anyEdit), conflicting, false)
	edits.Caption = page.Say("The edits on the server:")
	return newSection(page.Say("Conflict in list {}", listName(list)), append(groups, edits, l.Facts.lastEditorBullets([]tfplan.List{list}))...)
}

func (l *layout) explainListConflict(c conflict) (cause page.Phrase, ways []page.Block) {
	list := *c.list
	serverWins := func(how string, phrases ...page.Phrase) page.Block {
		return page.Paragraph(page.Strong("To let the server win,"), page.Say(how, phrases...))
	}
	dropList := serverWins("take the list out of the repository: remove its sheet and its entry in {}, or its resources.", page.Value("lists.yaml"))
	createAgain := l.repositoryWins("create the list again with this. Its mappings come back only from a backup:", list)

	switch c.Kind {
	case tfplan.DeletedOnServer:
		return page.Say("Someone has deleted this list on the server, and the repository has changed it."), append([]page.Block{dropList}, createAgain...)
	case tfplan.GoneWithRepairs:
		return page.Say("This list is gone from the server while an earlier apply still has repairs to make in it. That apply may have lost it, or someone may have deleted it."), append(createAgain, dropList)
	case tfplan.DeletedInRepository:
		return page.Say("The repository deletes this list, and someone has edited it on the server."), append(
			[]page.Block{serverWins("put the list back into the repository as it was, and then run {}.", pullEdits)},
			l.repositoryWins("delete the list, edits and all:", list)...)
	case tfplan.ReplacedWithEdits:
		ways = []page.Block{serverWins("take back what makes Terraform replace the list, such as {}.", page.Value("-replace"))}
		if list.Tainted {
			ways = keepTainted(list, page.Strong("To let the server win,"))
		}
		return page.Say("This list would be deleted and created again, and someone has edited it on the server."), append(ways, l.repositoryWins("replace the list, which loses its edits and its mappings:", list)...)
	}
	return page.Say("The repository creates this list, and the server has one of that name already."), takeOver(list)
}
