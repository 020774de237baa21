package checkup

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

var findingColumns = []string{"Finding", "Key", "Last value", "Silent", "Usual gap", fmt.Sprintf("Last %d weeks", health.RecentWeeks), "Note"}

func rankOf(f Finding) page.Priority {
	// What is unknown fails the run, so its cause must not be cut.
	if f.Status == health.Unknown {
		return findingPriority
	}
	return findingPriority + page.Priority(f.Status.Rank())
}

// section has a table for each feed, and a sentence for what a table would only repeat.
func (r *Report) section(l *List) page.Section {
	section := page.Section{Title: page.Say("List {}", page.Value(l.Name)), Priority: rankOf(l.Findings[0])}
	for rest := l.Findings; len(rest) > 0; {
		feed := rest[0].Series.Feed
		count := slices.IndexFunc(rest, func(f Finding) bool { return series.Fold(f.Series.Feed) != series.Fold(feed) })
		if count < 0 {
			count = len(rest)
		}
		section.Groups = append(section.Groups, r.feedGroups(rest[:count])...)
		rest = rest[count:]
	}
	return section
}

func (r *Report) feedGroups(findings []Finding) []page.Group {
	first := findings[0]
	feed := page.Value(first.Series.Feed)
	if first.Status == health.FeedGone {
		return []page.Group{page.Passages(findings, rankOf, func(f Finding) []page.Block {
			sentences := []page.Phrase{page.Say("{}: the account no longer has {}, which has "+words.Counted(f.Rows, "row")+" here.", page.Strong("{}", label(f.Status)), feed)}
			if f.NearFeed != "" {
				sentences = append(sentences, page.Say("Is it now {}?", page.Value(f.NearFeed)))
			}
			return []page.Block{page.Paragraph(sentences...)}
		})}
	}

	dead := slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return !f.Status.IsDead() })
	table := page.Table(findingColumns, dead, rankOf, r.cells)
	table.Caption = page.Say("Feed {}", feed)
	if slices.ContainsFunc(dead, Finding.mayBeOutage) {
		table.Caption = page.Say("Feed {}, in which {}", feed, page.Strong("no checked series is live"))
	}
	causes := byCause(findings[len(dead):])
	return []page.Group{table, page.Passages(causes, func(like []Finding) page.Priority { return rankOf(like[0]) }, describeUnknown)}
}

// byCause puts together the series that one failure has left unknown.
func byCause(unknown []Finding) (causes [][]Finding) {
	places := map[string]int{}
	for _, f := range unknown {
		cause := fmt.Sprint(f.Err)
		if _, isKnown := places[cause]; !isKnown {
			places[cause], causes = len(causes), append(causes, nil)
		}
		causes[places[cause]] = append(causes[places[cause]], f)
	}
	return causes
}

func describeUnknown(like []Finding) []page.Block {
	const mostKeys = 3
	subject := page.Say("the list")
	if first := like[0].Series; first != (series.Series{}) {
		keys := page.Each(like[:min(len(like), mostKeys)], keyOf)
		subject = page.Say("{} of {}", page.Enumerate(keys, len(like)), page.Value(first.Feed))
	}
	return []page.Block{
		page.Paragraph(page.Say("{}: {} could not be checked.", page.Strong("{}", label(health.Unknown)), subject)),
		page.Quote(fmt.Sprint(like[0].Err)),
	}
}

func keyOf(f Finding) page.Phrase {
	if f.Series.Kind == series.Pattern {
		return page.Say("pattern {}", page.Value(f.Series.Text))
	}
	return page.Value(f.Series.Text)
}

func (r *Report) cells(f Finding) []page.Phrase {
	var last, silent, gap, weeks page.Phrase
	key := keyOf(f)
	if f.Status == health.ColumnGone {
		key = page.Say("{}: {}", key, page.Values(f.GoneColumns, 5))
	} else if !f.LastValue.IsZero() {
		last, silent, weeks = page.Say(f.LastDate()), page.Say(duration(f.Silence)), strip(f.Weeks)
		if f.UsualGap > 0 {
			gap = page.Say(duration(f.UsualGap))
		}
	}
	return []page.Phrase{label(f.Status), key, last, silent, gap, weeks, r.note(f)}
}

func duration(days int) string {
	switch {
	case days >= 2*365:
		return words.Counted(days/365, "year")
	case days >= 100:
		return words.Counted((days*12+365/2)/365, "month")
	}
	return words.Counted(max(days, 0), "day")
}

func strip(weeks [health.RecentWeeks]bool) page.Phrase {
	var marks strings.Builder
	for _, hasValue := range weeks {
		if hasValue {
			marks.WriteString("▆")
		} else {
			marks.WriteString("·")
		}
	}
	return page.Value(marks.String())
}

var keptBecause = map[Reason]string{
	KeptPattern:     "it is a pattern",
	KeptNever:       "its stale_after is never",
	KeptSilentFeed:  "nothing in its feed is live",
	KeptNoSheet:     "no sheet has this list's rows",
	KeptChanged:     "the sheet has other columns",
	KeptWorkbook:    "it is in a workbook",
	KeptSharedSheet: "another list reads the sheet",
	KeptNotWritten:  "the sheet could not be changed",
}

func (r *Report) note(f Finding) page.Phrase {
	switch {
	case f.Pruned:
		return page.Say("pruned").In(page.Green)
	case f.Kept == KeptNoLine:
		return page.Say("not in the sheet")
	case slices.Contains(r.Prune, f.Status):
		return page.Say("kept: " + keptBecause[f.Kept])
	case f.Status == health.Stale && f.StaleAfter > 0:
		return page.Say("its stale_after is " + words.Number(f.StaleAfter))
	}
	return nil
}
