// Package report explains a plan to someone who knows the lists and has never
// seen Terraform: as a page for a terminal or a comment, and as JSON.
//
// Only LookUp talks to the server.
package report

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// Report is what one run has to say. That of review has only a plan and its facts.
type Report struct {
	// Plan is nil if none could be made.
	Plan        *tfplan.Plan
	Diagnostics []tfplan.Diagnostic
	Facts       Facts
	// Accounts are those that the provider signed in to, as far as they are known.
	Accounts []Account
	Outcome  Outcome
}

// Account is a user of one server.
type Account struct{ Host, Username string }

// Outcome is how a verb of the daily cycle has ended.
type Outcome struct {
	// Heading is in our own words, such as "Drift found".
	Heading string
	// Advice has a paragraph for each thing that the run has done, or leaves to the reader.
	Advice []page.Phrase
	// Folder is the configuration's, unless the reader is in it.
	Folder string
	// HasOptions says that the plans had options without which they would differ.
	HasOptions bool
	// Unlisted are lists that the server has and the repository lacks.
	Unlisted []string

	// Failed says that the run proves nothing, whatever its plan holds.
	Failed bool
	// Applied says that the plan's changes have been made.
	Applied bool
	// Undoing says that the plan undoes edits because the user has asked for that.
	Undoing bool
	// WrongAccount says that the edits are more likely a wrong sign-in, so none is offered.
	WrongAccount bool
}

// What is more important comes first, and is cut last.
const (
	conflicting page.Priority = iota
	failing
	listLost
	firstWarnings
	firstEdits
	removalUndoingEdit
	removal
	undoingEdit
	warning
	narrowing
	notable
	ordinary
	background
)

func (r Report) isOfCycle() bool { return r.Outcome.Heading != "" }

func (r Report) failed() bool { return r.Outcome.Failed || r.Plan == nil || r.Plan.Errored }

// advice ends with what the report's commands need in order to work.
func (r Report) advice() []page.Phrase {
	advice := slices.Clip(r.Outcome.Advice)
	if r.Outcome.HasOptions && !r.Outcome.Failed && len(advice)+r.plan().CountEdits() > 0 {
		advice = append(advice, page.Say("Where this report names {}, {} or {}, end the command with this run's options, from {} on.",
			page.Value("plan"), page.Value("apply"), page.Value("pull --edits"), page.Value("--")))
	}
	if r.Outcome.Folder != "" {
		advice = append(advice, page.Say("This is about the lists in {}. Run its commands in that folder.", page.Value(r.Outcome.Folder)))
	}
	return advice
}

// plan is never nil.
func (r Report) plan() *tfplan.Plan {
	if r.Plan == nil {
		return &tfplan.Plan{}
	}
	return r.Plan
}

// fingerprint is empty where there is none to pass on.
func (r Report) fingerprint() string {
	if r.Plan == nil || r.Outcome.Undoing || r.isOfCycle() && r.failed() && !r.Outcome.WrongAccount {
		return ""
	}
	return r.Plan.Fingerprint()
}

// Page lays the report out.
func (r Report) Page() page.Document {
	l := newLayout(r)
	doc := l.document(l.sections())
	doc.Head = slices.Concat(l.outcome(), []page.Block{page.Paragraph(l.headline()), page.List(l.alerts()...), page.Paragraph(l.accounts())}, l.notices())
	doc.Foot = l.foot()
	return doc
}

// News is the outcome and the new diagnostics, for a reader who has seen the plan.
func (r Report) News(seen []tfplan.Diagnostic) page.Document {
	r.Diagnostics = without(r.Diagnostics, seen)
	l := newLayout(r)
	doc := l.document(slices.Concat(l.errorSections(), l.warningSections(nil)))
	doc.Head = l.outcome()
	if r.Outcome.Applied {
		doc.Head = append(doc.Head, page.Paragraph(l.headline()))
	}
	return doc
}

// Comment returns the report as Markdown that fits a pull request's comment.
func (r Report) Comment() string {
	return r.Page().Write(page.Options{Markdown: true, MaxSize: page.CommentSize})
}

// Summary returns the totals as one line.
func (r Report) Summary() string {
	l := newLayout(r)
	return page.Join(slices.Insert(l.alerts(), 0, l.headline()), " ").String()
}
