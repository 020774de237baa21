package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

// changeSections has one for each list that is written to, or for many that
// change alike. The most harmful comes first.
func (l *layout) changeSections() []section {
	var sections []section
	for _, lists := range gather(filter(l.plan().Lists, writes), l.likeness) {
		sections = append(sections, l.changeSection(lists))
	}
	slices.SortStableFunc(sections, func(a, b section) int { return cmp.Compare(a.Urgency(), b.Urgency()) })
	return sections
}

// likeness is equal for lists whose sections would differ only in their titles.
func (l *layout) likeness(list tfplan.List) string {
	if isLost(list) || list.UndoneEdits() > 0 || l.Facts.Existing[list.ID()] || len(l.warnings.byList[list.ID()]) > 0 {
		return fmt.Sprintf("%q", list.ID())
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%q %q %q %#v", list.Account, list.Action, page.Join(management(list), " ").String(), list.Settings)
	for _, c := range list.Changes {
		b.Write([]byte{0, byte(c.Effect), byte(c.Origin), byte(c.Sensitive), byte(c.Unknown)})
		for _, part := range []string{c.Series.Feed, string(c.Series.Kind), c.Series.Text, c.From.String(), c.To.String()} {
			b.WriteString(part)
			b.WriteByte(0)
		}
	}
	return b.String()
}

// writes leaves out a list in conflict as a whole, whose changes are only one side of that.
func writes(list tfplan.List) bool { return list.Writes() && !list.IsWhollyInConflict() }

func isLost(list tfplan.List) bool {
	return list.Action == tfplan.Delete || list.Action == tfplan.Replace
}

func (l *layout) changeSection(lists []tfplan.List) section {
	list := lists[0]
	s := section{Section: page.Section{Title: page.Say("List {}", listName(list)), Priority: background}, name: listName(list), changed: lists}
	switch {
	case isLost(list):
		s.Priority = listLost
	case list.Revived():
		s.Priority = undoingEdit
	case list.Action == tfplan.Create:
		s.Priority = notable
	}
	if l.Facts.Existing[list.ID()] {
		s.Lead = slices.Insert(takeOver(list), 0, page.Notice(page.Say("{} so the apply will fail.", page.Strong("A list of this name exists already,"))))
	}
	s.Lead = append(s.Lead, page.Paragraph(append(fate(list), management(list)...)...))

	s.Groups = append(l.warnings.under(list), l.seriesTable(list))
	if list.Action != tfplan.Create {
		s.Groups = append(s.Groups, l.settingsTable(list))
	}
	s.Groups = append(s.Groups, l.Facts.patternBullets(list))
	if list.UndoneEdits() > 0 {
		s.Groups = append(s.Groups, l.Facts.editorBullets(list))
	}

	if len(lists) > 1 {
		s.Title = page.Say(words.Number(len(lists)) + " lists that change alike")
		s.name = s.Title
		s.Groups = slices.Insert(s.Groups, 0, nameBullets(lists, s.Urgency()))
	}
	return s
}

// fate says what happens to the list as a whole.
func fate(list tfplan.List) []page.Phrase {
	const withIt = "all its rows, also those that are not shown here, and the mappings that were made for it in the web interface."
	switch {
	case list.Action == tfplan.Delete:
		return []page.Phrase{page.Strong("This list is deleted.").In(page.Red), page.Say("With it go " + withIt)}
	case list.Action == tfplan.Replace:
		fate := []page.Phrase{page.Strong("This list is deleted and created again.").In(page.Red), page.Say("The configuration's rows come back. The deletion takes " + withIt)}
		if list.Tainted {
			fate = append(fate, page.Say("The cause is that Terraform has marked it as tainted. To keep the list, run {}.", page.Value(untaint(list))))
		}
		return fate
	case list.Revived():
		return []page.Phrase{page.Strong("Creating this list undoes an edit made elsewhere:").In(page.Yellow), page.Say("someone deleted it. Its mappings do not come back with it."), newSettings(list)}
	case list.Action == tfplan.Create:
		return []page.Phrase{page.Strong("This list is new.").In(page.Green), newSettings(list)}
	case list.Gone:
		return []page.Phrase{page.Say("This list was deleted elsewhere.")}
	}
	return nil
}

// management says what changes in the repository's hold on the list.
func management(list tfplan.List) []page.Phrase {
	var sentences []page.Phrase
	add := func(applies bool, sentence string) {
		if applies {
			sentences = append(sentences, page.Say(sentence))
		}
	}
	add(list.Imported, "It is imported, so the repository manages it from now on.")
	add(list.Imported && list.Writes(), "Whatever differs from the configuration counts as an edit made elsewhere.")
	add(list.Action == tfplan.Forget && !list.Gone, "The repository stops managing it, and the list stays on the server.")
	add(list.Action == tfplan.Forget && list.Gone, "The repository stops managing it. It has been deleted elsewhere already.")
	add(list.RowsReleased, "The repository stops managing its rows, and they stay in the list.")
	add(list.RowsTakenOver, "The repository manages its rows from now on. This apply only adds what the list lacks, and the next plan will show the rows to remove.")
	add(len(list.RowsImported) > 0, "The repository takes over "+heldRows(list.RowsImported)+".")
	add(len(list.RowsForgotten) > 0, "The repository stops managing "+heldRows(list.RowsForgotten)+".")
	return sentences
}

func heldRows(rows []series.Series) string {
	return page.OneOrMany(len(rows), "series that is in the list", "series that are in the list")
}

func (l *layout) managementSection() []section {
	unwritten := filter(l.plan().Lists, func(list tfplan.List) bool { return list.Changed() && !list.Writes() && !list.IsWhollyInConflict() })
	alike := gather(unwritten, func(list tfplan.List) string { return describeUnwritten(list).String() })
	return newSection(page.Say("Changes that write nothing to a list"), newBullets(alike, notable, func(lists []tfplan.List) page.Phrase {
		switch {
		case len(lists) == 1:
			return page.Say("{}: {}", listName(lists[0]), describeUnwritten(lists[0]))
		case lists[0].Imported:
			return page.Say("Each of "+words.Counted(len(lists), "list")+" ({}): {}", page.SomeNames(page.Each(lists, listName)), describeUnwritten(lists[0]))
		}
		return page.Say("Each of "+words.Counted(len(lists), "list")+" ({}): {}", listNames(lists, namesInLine), describeUnwritten(lists[0]))
	}))
}

func describeUnwritten(list tfplan.List) page.Phrase {
	sentences := management(list)
	// An import has had no guards before.
	if !list.Imported {
		for _, guard := range list.Settings {
			sentences = append(sentences, page.Say(settingName(guard.Attribute)+" goes from {} to {}.", settingBefore(guard), settingAfter(guard)))
		}
	}
	return page.Join(sentences, " ")
}
