package report

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

// message stands for one diagnostic, or for several that are alike.
type message struct {
	label page.Phrase
	text  string
	// count is that of the diagnostics.
	count    int
	priority page.Priority
}

func labelOf(d tfplan.Diagnostic, count int) page.Phrase {
	severity := marked("Warning:")
	if d.IsError {
		severity = alarming("Error:")
	}
	label := page.Labelled(severity, d.Summary)
	if count > 1 {
		return page.Say("{} (and "+words.Number(count-1)+" more like it)", label)
	}
	return label
}

// textOf says each distinct message once, with all its places. A paragraph that
// all of them have, such as advice, stands only in the first.
func textOf(like []tfplan.Diagnostic) string {
	distinct := groupBy(like, func(d tfplan.Diagnostic) [2]string { return [2]string{d.Summary, d.Detail} })
	paragraphsOf := func(d tfplan.Diagnostic) []string {
		return append([]string{d.Summary}, strings.Split(strings.Trim(d.Detail, "\n"), "\n\n")...)
	}
	shared := paragraphsOf(like[0])
	for _, same := range distinct {
		own := paragraphsOf(same[0])
		shared = filter(shared, func(paragraph string) bool { return slices.Contains(own, paragraph) })
	}

	var text []string
	for i, same := range distinct {
		if own := paragraphsOf(same[0]); i == 0 {
			text = own[1:] // the label has the summary
		} else {
			text = append(text, filter(own, func(paragraph string) bool { return !slices.Contains(shared, paragraph) })...)
		}
		var places []string
		for _, d := range same {
			places = append(places, placeOf(d))
		}
		text = append(text, strings.Trim(strings.Join(slices.Compact(places), "\n"), "\n"))
	}
	return strings.Join(filter(text, isFilled), "\n\n")
}

func isFilled(text string) bool { return text != "" }

// placeOf says where to look. A list is a better guide than a line of the code that all lists share.
func placeOf(d tfplan.Diagnostic) string {
	place := strings.Join(filter([]string{d.Address, d.Source}, isFilled), " in ")
	values := strings.Join(filter(d.Values, func(value string) bool { return !strings.HasPrefix(value, "path.module is ") }), " and ")
	switch hasPlace := place != "" && d.List.Name == ""; {
	case hasPlace && values != "":
		return "At " + place + ", where " + values
	case hasPlace:
		return "At " + place
	case values != "":
		return "Here " + values
	}
	return ""
}

// longestPiece is in bytes. A longer text can be cut between its pieces.
const longestPiece = 1_500

// piece is a part of a message's text.
type piece struct {
	*message
	text    string
	isFirst bool
}

func piecesOf(m *message) []piece {
	var pieces []piece
	for rest := strings.Trim(strings.ToValidUTF8(m.text, "\uFFFD"), "\n"); rest != "" || pieces == nil; {
		text := rest
		if len(text) > longestPiece {
			text = strings.ToValidUTF8(text[:longestPiece], "")
			text = text[:cmp.Or(strings.LastIndexByte(text, '\n')+1, strings.LastIndexByte(text, ' ')+1, len(text))]
		}
		pieces, rest = append(pieces, piece{m, text, pieces == nil}), rest[len(text):]
	}
	return pieces
}

func messageGroup(messages []message) page.Group {
	var pieces []piece
	for i := range messages {
		pieces = append(pieces, piecesOf(&messages[i])...)
	}
	rank := func(p piece) page.Priority {
		if p.isFirst {
			return p.priority
		}
		return warning
	}
	g := page.Passages(pieces, rank, func(p piece) []page.Block {
		if p.isFirst {
			return []page.Block{page.Paragraph(p.label), page.Quote(p.text)}
		}
		return []page.Block{page.Quote(p.text)}
	})
	g.Rest = func(cut []int) page.Phrase {
		count := 0
		for _, i := range cut {
			if pieces[i].isFirst {
				count += pieces[i].count
			}
		}
		if count == 0 {
			return page.Say("Not shown: the rest of a long message.")
		}
		return page.Say("Not shown: " + words.Counted(count, "message") + ".")
	}
	return g
}
