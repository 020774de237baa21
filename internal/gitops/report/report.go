// Package report explains a plan to someone who knows the lists and has never
// seen Terraform.
//
// A report is first laid out as sections of lines, each with a priority. As many
// lines as fit are then written to a page, which is Markdown or plain text.
package report

import (
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// CommentSize is what fits into a pull request's comment, whose limit is 65,536
// characters, with room for a few lines around it.
const CommentSize = 65_000

// SmallestSize holds a report of which every line has been cut.
const SmallestSize = 4_000

// Options say how a report is written.
type Options struct {
	// Markdown is the alternative to plain text.
	Markdown bool
	// Width, which may be zero, and Color are those of a terminal, for plain text.
	Width int
	Color bool
	// MaxSize is in bytes, and at least SmallestSize. Zero is no limit.
	MaxSize int
}

// Write returns the report of a plan. The facts may be empty.
func Write(plan *tfplan.Plan, facts Facts, options Options) string {
	r := report{plan: plan, sections: layOut(plan, facts), fingerprint: plan.Fingerprint(), options: options}
	for _, list := range plan.Lists {
		r.totals.addList(list)
	}
	if options.MaxSize == 0 {
		return r.render()
	}
	return fit(r.sections, options.MaxSize, r.render)
}

type report struct {
	plan        *tfplan.Plan
	totals      totals
	sections    []*section
	fingerprint string
	options     Options
}

func (r *report) render() string {
	var p page = &plainPage{width: r.options.Width, color: r.options.Color}
	if r.options.Markdown {
		p = &markdownPage{}
	}

	p.paragraph(headline(r.plan, r.totals))
	for _, notice := range notices(r.plan, r.totals) {
		p.notice(notice)
	}
	var leftOut []*section
	cut := false
	for _, s := range r.sections {
		if s.isShown() {
			s.writeTo(p)
		} else {
			leftOut = append(leftOut, s)
		}
		cut = cut || s.isCut()
	}
	if cut {
		p.heading(say("Left out"))
		if len(leftOut) > 0 {
			p.paragraph(leftOutSummary(leftOut))
		}
		p.paragraph(say("This report was cut to fit, and removals were cut last. For all of it, run {}.", value("marketplace review --max-size 0")))
	}
	if r.totals.series() > 0 {
		p.paragraph(say("A series is one key of a feed, or a pattern that stands for several keys. Its columns are the values that the list publishes for it."))
	}
	p.paragraph(say("Fingerprint: " + r.fingerprint))
	return p.String()
}
