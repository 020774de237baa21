package report

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
)

// layOut gives a section to each list that is written to, the most harmful first,
// and then sections to all that needs less attention.
func layOut(plan *tfplan.Plan, facts Facts) []*section {
	var sections []*section
	var unwritten, kept []tfplan.List
	urgency := map[*section]priority{}
	for _, list := range plan.Lists {
		// A plan that failed may not have got to a list, so its edits may yet be undone.
		unsettled := plan.Errored && !list.Changed()
		switch {
		case list.Writes() || unsettled:
			s := listSection(list, facts)
			sections, urgency[s] = append(sections, s), s.urgency()
		case list.Changed():
			unwritten = append(unwritten, list)
		}
		if !unsettled && (keptEdits(list) > 0 || list.Gone && !list.Revived()) {
			kept = append(kept, list)
		}
	}
	slices.SortStableFunc(sections, func(a, b *section) int { return cmp.Compare(urgency[a], urgency[b]) })

	for _, s := range []*section{
		bulletSection("Changes that write nothing to a list", newBullets(unwritten, notable, describeUnwritten)),
		bulletSection("Other resources", newGroup(nil, plan.Others, otherPriority, describeOther)),
		bulletSection("Edits made elsewhere that this plan keeps", newBullets(kept, background, describeKept)),
	} {
		if len(s.groups[0].lines) > 0 {
			sections = append(sections, s)
		}
	}
	return sections
}

func bulletSection(title string, bullets *group) *section {
	return &section{title: say(title), groups: []*group{bullets}, own: line{priority: background}}
}

func listSection(list tfplan.List, facts Facts) *section {
	s := &section{title: say("List {}", listName(list)), list: &list, own: line{priority: background}, lead: append(fate(list), management(list)...)}
	switch {
	case list.Action == tfplan.Delete || list.Action == tfplan.Replace:
		s.own.priority = listLost
	case list.Revived():
		s.own.priority = undoingEdit
	case list.Action == tfplan.Create:
		s.own.priority = notable
	}
	if facts.Existing[list.Name] {
		s.notices = append(s.notices, say("{} so the apply will fail. Choose another name, or take that list over with {}.", strong("A list of this name exists already,"), value("marketplace adopt")))
	}

	s.groups = []*group{seriesTable(list)}
	if list.Action != tfplan.Create {
		s.groups = append(s.groups, settingsTable(list))
	}
	if !list.Changed() {
		s.groups = append(s.groups, editBullets(list), settingEditBullets(list))
	}
	s.groups = append(s.groups, patternBullets(list, facts), editorBullets(list, facts))
	return s
}

func listName(list tfplan.List) phrase {
	switch {
	case list.SensitiveName:
		return say(hidden)
	case list.Name == "":
		return say("(name unknown until the apply)")
	}
	return value(list.Name)
}

// fate says what happens to the list as a whole.
func fate(list tfplan.List) []phrase {
	const withIt = "all its rows, also those that are not shown here, and the mappings that were made for it in the web interface."
	switch {
	case list.Action == tfplan.Delete:
		return []phrase{strong("This list is deleted.").in(red), say("With it go " + withIt)}
	case list.Action == tfplan.Replace:
		fate := []phrase{strong("This list is deleted and created again.").in(red), say("The configuration's rows come back. The deletion takes " + withIt)}
		if list.Tainted {
			fate = append(fate, say("The cause is that Terraform has marked it as tainted. To keep the list, run {}.", value("terraform untaint")))
		}
		return fate
	case list.Revived():
		return []phrase{strong("Creating this list undoes an edit made elsewhere:").in(yellow), say("someone deleted it. Its mappings do not come back with it."), newSettings(list)}
	case list.Action == tfplan.Create:
		return []phrase{strong("This list is new.").in(green), newSettings(list)}
	case list.Gone:
		return []phrase{say("This list was deleted elsewhere.")}
	case !list.Changed():
		return []phrase{say("This list was edited elsewhere. The plan has failed, so it may not show whether these edits would be undone:")}
	}
	return nil
}

// management says what changes in Terraform's hold on the list.
func management(list tfplan.List) []phrase {
	var sentences []phrase
	add := func(applies bool, sentence string) {
		if applies {
			sentences = append(sentences, say(sentence))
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
	return oneOrMany(len(rows), "series that is in the list", "series that are in the list")
}

func describeUnwritten(list tfplan.List) phrase {
	sentences := management(list)
	for _, guard := range list.Settings {
		sentences = append(sentences, say(settingName(guard.Attribute)+" goes from {} to {}.", settingBefore(guard), settingAfter(guard)))
	}
	return say("{}: {}", listName(list), join(sentences, " "))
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

func describeKept(list tfplan.List) phrase {
	if list.Gone {
		return say("{} was deleted, and is not created again.", listName(list))
	}
	return say("{}: "+counted(keptEdits(list), "edit")+".", listName(list))
}

func otherPriority(other tfplan.Resource) priority {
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

func describeOther(other tfplan.Resource) []phrase {
	verb := say(otherVerbs[other.Action])
	if otherVerbs[other.Action] == "" {
		verb = say("gets the action {}", value(string(other.Action)))
	}
	if len(other.Attributes) > 0 {
		verb = say("{} in {}", verb, values(other.Attributes, 5))
	}
	for kind, job := range jobs {
		runs := other.Action == tfplan.Create || other.Action == tfplan.Replace || other.Action == tfplan.Invoke
		if runs && strings.Contains("."+other.Address, "."+kind+".") {
			verb = say("{}"+job, verb)
		}
	}
	return []phrase{say("{} {}.", value(other.Address), verb)}
}
