package report

import (
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/plaintext"
)

// longestCommand keeps a way out short enough to fit into any report.
const longestCommand = 600

const someLists = " LIST..."

// commandFor names the lists after the start, or leaves that to the reader if they are secret or too many.
func commandFor(start string, lists ...tfplan.List) string {
	var names []string
	for _, list := range lists {
		if list.SensitiveName {
			return start + someLists
		}
		names = append(names, list.Name)
	}
	if line := plaintext.Command(start, slices.Compact(names)...); len(line) <= longestCommand {
		return line
	}
	return start + someLists
}

func (l *layout) undo(lists ...tfplan.List) page.Block {
	start := "marketplace apply --undo " + l.printed
	if !slices.ContainsFunc(lists, func(list tfplan.List) bool { return strings.HasPrefix(list.Name, "-") }) {
		return page.Command(commandFor(start, lists...))
	}
	// Such a name would pass for an option, and with no names every list's edits are undone.
	isEdited := func(list tfplan.List) bool { return len(list.Conflicts)+len(standingEditsOf(l.Plan, &list)) > 0 }
	if len(filter(l.Plan.Lists, isEdited)) == len(lists) {
		return page.Command(start)
	}
	return page.Paragraph(page.Say("The command takes no name that starts with a dash. First keep or undo the edits of the other lists, and the next report gives one that needs no name."))
}

func untaint(list tfplan.List) string {
	return "terraform untaint " + plaintext.ShellWord(list.Address)
}

// keepTainted asks for a plan first, as only that prepares a clone with the backend's secrets.
func keepTainted(list tfplan.List, opening page.Phrase) []page.Block {
	how := page.Say("run this in a clone where {} has run. It tells Terraform that the list is sound, and the list's edits then stay:", page.Value("marketplace plan"))
	return []page.Block{page.Paragraph(opening, how), page.Command(untaint(list))}
}

// takeOver gives the ways out for a list that is to be created, and exists.
func takeOver(list tfplan.List) []page.Block {
	// A protected list is never deleted, so its replacement finds it still there.
	if list.Tainted {
		return keepTainted(list, page.Say("Terraform has marked it as tainted. To keep it,"))
	}
	return []page.Block{
		page.Paragraph(page.Say("Give the new list another name, or take the server's list over. For a list with a sheet, run this, which keeps the sheet:")),
		page.Command(commandFor("marketplace adopt", list)),
		page.Paragraph(page.Say("For a list in a {} file, add this import. Either way, the next plan shows where the two differ.", page.Value(".tf"))),
		importBlock(tfplan.Conflict{Place: tfplan.Place{Address: list.Address}, ImportID: list.Name, Sensitive: list.SensitiveName}),
	}
}

func importBlock(c tfplan.Conflict) page.Block {
	id := strings.NewReplacer("${", "$${", "%{", "%%{").Replace(strconv.Quote(c.ImportID))
	if c.Sensitive {
		id = hidden
	}
	return page.Command("import {", "  to = "+c.Address, "  id = "+id, "}")
}

// unlistedSection names the lists in the lines that adopt them.
func (l *layout) unlistedSection() []section {
	lines := page.Passages(slices.Collect(slices.Chunk(l.Outcome.Unlisted, namesInLine)), page.Always[[]string](notable), func(names []string) []page.Block {
		return []page.Block{page.Command(plaintext.Command("marketplace adopt", names...))}
	})
	lines.Caption = page.Say("The server has " + page.OneOrMany(len(l.Outcome.Unlisted), "list that the repository lacks. To manage it", "lists that the repository lacks. To manage them") + " here, run:")
	lines.Rest = func([]int) page.Phrase {
		return page.Say("Not all are shown. {} names them all.", page.Value("marketplace adopt"))
	}
	return newSection(page.Say("Lists that the repository lacks"), lines)
}
