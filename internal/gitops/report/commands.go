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
	// What follows "--" goes to Terraform, which would leave the command to undo every list's edits.
	if slices.ContainsFunc(lists, func(list tfplan.List) bool { return strings.HasPrefix(list.Name, "-") }) {
		return page.Command(start + someLists)
	}
	return page.Command(commandFor(start, lists...))
}

func untaint(list tfplan.List) string {
	return "terraform untaint " + plaintext.ShellWord(list.Address)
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
