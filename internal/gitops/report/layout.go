package report

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
)

// layOut gives a section to each list that is written to, the most harmful first,
// and then sections to all that needs less attention.
func layOut(plan *tfplan.Plan, facts Facts) []section {
	var sections []section
	var unwritten, kept []tfplan.List
	for _, list := range plan.Lists {
		// A plan that failed may not have got to a list, so its edits may yet be undone.
		unsettled := plan.Errored && !list.Changed()
		switch {
		case list.Writes() || unsettled:
			sections = append(sections, listSection(list, facts))
		case list.Changed():
			unwritten = append(unwritten, list)
		}
		if !unsettled && (keptEdits(list) > 0 || list.Gone && !list.Revived()) {
			kept = append(kept, list)
		}
	}
	slices.SortStableFunc(sections, func(a, b section) int { return cmp.Compare(a.Urgency(), b.Urgency()) })

	for _, s := range []section{
		bulletSection("Changes that write nothing to a list", newBullets(unwritten, notable, describeUnwritten)),
		bulletSection("Other resources", page.Bullets(plan.Others, otherPriority, describeOther)),
		bulletSection("Edits made elsewhere that this plan keeps", newBullets(kept, background, describeKept)),
	} {
		if s.Groups[0].Len() > 0 {
			sections = append(sections, s)
		}
	}
	return sections
}

func bulletSection(title string, bullets page.Group) section {
	return section{Section: page.Section{Title: page.Say(title), Groups: []page.Group{bullets}, Priority: background}}
}

func listSection(list tfplan.List, facts Facts) section {
	s := section{Section: page.Section{Title: page.Say("List {}", listName(list)), Priority: background}, list: &list}
	switch {
	case list.Action == tfplan.Delete || list.Action == tfplan.Replace:
		s.Priority = listLost
	case list.Revived():
		s.Priority = undoingEdit
	case list.Action == tfplan.Create:
		s.Priority = notable
	}
	if facts.Existing[list.Name] {
		s.Lead = append(s.Lead, page.Notice(page.Say("{} so the apply will fail. Choose another name, or take that list over with {}.", page.Strong("A list of this name exists already,"), page.Value("marketplace adopt"))))
	}
	s.Lead = append(s.Lead, page.Paragraph(append(fate(list), management(list)...)...))

	s.Groups = []page.Group{seriesTable(list)}
	if list.Action != tfplan.Create {
		s.Groups = append(s.Groups, settingsTable(list))
	}
	if !list.Changed() {
		s.Groups = append(s.Groups, editBullets(list), settingEditBullets(list))
	}
	s.Groups = append(s.Groups, patternBullets(list, facts), editorBullets(list, facts))
	return s
}

func listName(list tfplan.List) page.Phrase {
	switch {
	case list.SensitiveName:
		return page.Say(hidden)
	case list.Name == "":
		return page.Say("(name unknown until the apply)")
	}
	return page.Value(list.Name)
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
			fate = append(fate, page.Say("The cause is that Terraform has marked it as tainted. To keep the list, run {}.", page.Value("terraform untaint")))
		}
		return fate
	case list.Revived():
		return []page.Phrase{page.Strong("Creating this list undoes an edit made elsewhere:").In(page.Yellow), page.Say("someone deleted it. Its mappings do not come back with it."), newSettings(list)}
	case list.Action == tfplan.Create:
		return []page.Phrase{page.Strong("This list is new.").In(page.Green), newSettings(list)}
	case list.Gone:
		return []page.Phrase{page.Say("This list was deleted elsewhere.")}
	case !list.Changed():
		return []page.Phrase{page.Say("This list was edited elsewhere. The plan has failed, so it may not show whether these edits would be undone:")}
	}
	return nil
}

// management says what changes in Terraform's hold on the list.
func management(list tfplan.List) []page.Phrase {
	var sentences []page.Phrase
	add := func(applies bool, sentence string) {
		if applies {
			sentences = append(sentences, page.Say(sentence))
		}
	}
	add(list.Imported, "It is imported, so Terraform manages it from now on.")
	add(list.Imported && list.Writes(), "Whatever differs from the configuration counts as an edit made elsewhere.")
	add(list.Action == tfplan.Forget, "Terraform stops managing it, and it stays on the server.")
	add(list.RowsReleased, "Terraform stops managing its rows, and they stay in the list.")
	add(list.RowsTakenOver, "Terraform manages its rows from now on. This apply only adds what the list lacks, and the next plan will show the rows to remove.")
	add(len(list.RowsImported) > 0, "Terraform takes over "+heldRows(list.RowsImported)+".")
	add(len(list.RowsForgotten) > 0, "Terraform stops managing "+heldRows(list.RowsForgotten)+".")
	return sentences
}

func heldRows(rows []series.Series) string {
	return page.OneOrMany(len(rows), "series that is in the list", "series that are in the list")
}

func describeUnwritten(list tfplan.List) page.Phrase {
	sentences := management(list)
	for _, guard := range list.Settings {
		sentences = append(sentences, page.Say(settingName(guard.Attribute)+" goes from {} to {}.", settingBefore(guard), settingAfter(guard)))
	}
	return page.Say("{}: {}", listName(list), page.Join(sentences, " "))
}

func keptEdits(list tfplan.List) int {
	count := 0
	for _, edit := range list.Edits {
		if !edit.Undone {
			count++
		}
	}
	for _, edit := range list.SettingEdits {
		if !edit.Undone {
			count++
		}
	}
	return count
}

func describeKept(list tfplan.List) page.Phrase {
	if list.Gone {
		return page.Say("{} was deleted, and is not created again.", listName(list))
	}
	return page.Say("{}: "+page.Counted(keptEdits(list), "edit")+".", listName(list))
}

func otherPriority(other tfplan.Resource) page.Priority {
	if other.Action == tfplan.Delete || other.Action == tfplan.Replace {
		return narrowing
	}
	return notable
}

var otherVerbs = map[tfplan.Action]string{
	tfplan.Create: "is created", tfplan.Update: "is changed", tfplan.Replace: "is destroyed and created again", tfplan.Delete: "is destroyed",
	tfplan.Forget: "is no longer managed", tfplan.Import: "is imported", tfplan.Invoke: "is run",
}

// jobs are what our own other resources do when they are created.
var jobs = map[string]string{
	"marketplace_list_ticket": ", which runs a list",
	"marketplace_feed_upload": ", which uploads data to a feed",
}

func describeOther(other tfplan.Resource) page.Phrase {
	verb := page.Say(otherVerbs[other.Action])
	if otherVerbs[other.Action] == "" {
		verb = page.Say("gets the action {}", page.Value(string(other.Action)))
	}
	if len(other.Attributes) > 0 {
		verb = page.Say("{} in {}", verb, page.Values(other.Attributes, 5))
	}
	for kind, job := range jobs {
		runs := other.Action == tfplan.Create || other.Action == tfplan.Replace || other.Action == tfplan.Invoke
		if runs && strings.Contains("."+other.Address, "."+kind+".") {
			verb = page.Say("{}"+job, verb)
		}
	}
	return page.Say("{} {}.", page.Value(other.Address), verb)
}
