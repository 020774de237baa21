package checkup

import (
	"errors"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/text/plaintext"
	"terraform-provider-marketplace/internal/text/words"
)

// warnings are what the findings do not show.
func (r *Report) warnings() (warnings []page.Phrase) {
	if len(r.UnreadNames) > 0 {
		warnings = append(warnings, page.Say("Only Terraform can tell the names of some lists in {}. To check those, name them.", page.Values(r.UnreadNames, 5)))
	}
	for _, l := range r.Lists {
		p, name, entries := l.Pruning, page.Value(l.Name), page.Value(manifest.File)
		if p == nil {
			continue
		}
		if p.Err != nil {
			warnings = append(warnings, page.Say("{} was not pruned: {}", page.Value(p.Sheet), page.Value(p.Err.Error())))
		}
		if p.Emptied {
			warnings = append(warnings, page.Say("Pruning has emptied {}. So the file is deleted, and {} says {} for {}. The list will publish nothing.",
				page.Value(p.Sheet), entries, page.Value("rows: none"), name))
		}
		if p.Removals > 0 {
			warnings = append(warnings, page.Say("The next apply would remove up to "+words.Counted(p.Removals, "series")+" from {}, whose {} is "+
				words.Number(p.Limit)+". To let it pass, give the list {} in {}.",
				name, page.Value("max_removed_rows"), page.Value(fmt.Sprint("max_removed_rows: ", p.Removals)), entries))
		}
	}
	return warnings
}

// step is the advice for one kind of finding.
type step struct {
	applies func(Finding) bool
	// noun follows the count of rows.
	noun, advice string
	// prune, if set, is the flag that does it.
	prune string
}

func hasStatus(statuses ...health.Status) func(Finding) bool {
	return func(f Finding) bool { return slices.Contains(statuses, f.Status) && f.Kept == "" && !f.Pruned }
}

func isKept(reasons ...Reason) func(Finding) bool {
	return func(f Finding) bool { return slices.Contains(reasons, f.Kept) }
}

func isUnknownFor(cause error) func(Finding) bool {
	return func(f Finding) bool { return f.Status == health.Unknown && errors.Is(f.Err, cause) }
}

func isKeptElsewhere(f Finding) bool {
	return f.hasNoSheet && f.Status.IsDead() && f.Kept != KeptSilentFeed && f.Kept != KeptNoLine
}

var steps = []step{
	{isUnknownFor(health.ErrUnreadablePattern), "with a pattern that cannot be read here", "Correct the pattern, or write it without what its cause names, such as a look-ahead. Or give each key a line instead.", ""},
	{isUnknownFor(health.ErrUnreadableRow), "that cannot be read", "If its key has several values, add its line to the sheet with a semicolon between them. Otherwise remove the row in the web interface.", ""},
	{isUnknownFor(health.ErrTooManyKeys), "in a feed with too many keys to list", "Replace a pattern by a line for each key. A single key has had no value, so correct it or delete its line.", ""},
	{func(f Finding) bool { return f.Pruned }, "pruned", "Read the Git diff, and merge it. The rows stay on the server until the next apply.", ""},
	{hasStatus(health.FeedGone), "in a feed that is gone", "Ask the vendor what replaces the feed. Then write that in the sheet, or delete the lines.", ""},
	{hasStatus(health.ColumnGone), "with a column that is gone", "Take the column out of the line, or write the one that replaces it. Delete a line that has no column left.", ""},
	{hasStatus(health.NoMatch), "with a pattern that matches no key", "Correct the pattern, or delete its line. It is read as a regular expression for the whole key.", ""},
	{hasStatus(health.KeyGone), "whose key is gone", "Unless it is a contract that has not begun, take the line out:", "--prune=key_gone"},
	{hasStatus(health.NoValues), "without any value", "Unless it is a contract that has not begun, take the line out:", "--prune=no_values"},
	{hasStatus(health.Stale), "gone stale", "If a series is only slow, add a column stale_after to its sheet, with never or a number of days. To take the others out:", "--prune"},
	{isKept(KeptSilentFeed), "in a feed where no checked series is live", "That may be an outage or a lapsed subscription, so ask the vendor before you delete lines.", ""},
	{isKept(KeptChanged), "with other columns in the sheet than on the server", `Run "marketplace pull --edits" and apply, so that both agree. Then prune again.`, ""},
	{isKept(KeptPattern, KeptNever, KeptWorkbook, KeptSharedSheet, KeptNotWritten), "that pruning leaves", "If the series has ended, delete its line by hand.", ""},
	{isKept(KeptNoLine), "on the server only", "If the sheet is mended already, apply that. If the row was added in the web interface, mend or remove it there.", ""},
	{isKeptElsewhere, "in a list without a sheet here", "Mend or remove each where it is kept: in a .tf file, another repository or the web interface.", ""},
}

func (r *Report) advice() (passages [][]page.Block) {
	all := r.findings()
	if slices.ContainsFunc(all, hasStatus(health.Unknown)) {
		passages = append(passages, []page.Block{page.Paragraph(page.Strong("Not all could be checked."),
			page.Say("Each cause is given below. Mend it, or wait if it is the server's, and check again."))})
	}
	for _, s := range steps {
		rows := 0
		for _, f := range all {
			if s.applies(f) {
				rows += f.Rows
			}
		}
		if rows == 0 {
			continue
		}
		blocks := []page.Block{page.Paragraph(page.Strong(words.Counted(rows, "row")+" "+s.noun+"."), page.Say(s.advice))}
		if s.prune != "" {
			blocks = append(blocks, page.Command(r.command(s.prune)))
		}
		passages = append(passages, blocks)
	}
	return passages
}

// command checks the same lists again: which lines may go depends on all of them.
func (r *Report) command(flag string) string {
	start := "marketplace check " + flag
	if r.GivenDir != "" {
		start += " --dir " + plaintext.ShellWord(r.GivenDir)
	}
	return plaintext.Command(start, r.Names...)
}
