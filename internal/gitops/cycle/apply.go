package cycle

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"terraform-provider-marketplace/internal/gitops/checkout"
	"terraform-provider-marketplace/internal/gitops/forge"
	"terraform-provider-marketplace/internal/gitops/merge"
	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

const notApplied = "Nothing was applied"

// Order says what an apply is to do.
type Order struct {
	// Fingerprint, unless it is empty, is that of the report whose edits are to be undone.
	Fingerprint string
	Undo        merge.Undo
	// Approve is shown the plan before it is applied, and stops the run with an error.
	// hasWork is false if applying it would only bring the state up to date.
	Approve func(plan report.Report, hasWork bool) error
}

// Apply makes the repository's changes, and leaves the edits unless they are to be undone.
func (c Cycle) Apply(ctx context.Context, order Order) Result {
	var r Result
	err := c.checkCheckout(ctx)
	if err == nil {
		err = c.withCLI(ctx, func(cli driver) error {
			r = c.apply(ctx, cli, order)
			return nil
		})
	}
	if err != nil {
		return c.failedEarly(err, notApplied)
	}
	return r
}

// checkCheckout keeps an old checkout from rolling back merged work.
func (c Cycle) checkCheckout(ctx context.Context) error {
	co, err := checkout.Open(ctx, c.Terraform.Dir)
	if errors.Is(err, checkout.ErrNotInGit) {
		return nil
	} else if err != nil {
		return err
	}
	warning, err := co.CheckCurrent(ctx, forge.TokenFromEnvironment(os.Getenv))
	if warning != "" {
		c.Warn(warning)
	}
	return err
}

func (c Cycle) apply(ctx context.Context, cli driver, order Order) Result {
	s, err := takeSurvey(ctx, cli, false)
	if err != nil {
		return c.failedEarly(err, notApplied)
	}
	if order.Fingerprint != "" {
		return c.undo(ctx, cli, s, order)
	}
	r, isStopped := s.obstacle(c.result(ctx, s), notApplied, notApplied)
	if isStopped {
		return r
	}
	return applySaved(ctx, cli, s.keeping.saved, r, order)
}

func (c Cycle) undo(ctx context.Context, cli driver, s *survey, order Order) Result {
	switch unknown := unknownList(s.merged, order.Undo); {
	case !s.isWhole:
		return c.result(ctx, s).failing(s.incompleteness(), notApplied)
	case order.Fingerprint != s.merged.Fingerprint():
		r := c.result(ctx, s)
		if s.isWrongAccount {
			return s.wrongAccount(r, notApplied)
		}
		return r.ending(Stopped, notApplied,
			page.Say("The changes or the edits are no longer those of the fingerprint {}. Read this report, and give {} its fingerprint.", page.Value(order.Fingerprint), page.Value("--undo")))
	case unknown != nil:
		return c.result(ctx, s).failing(unknown, notApplied)
	case !order.Undo.Settles(s.merged):
		return c.result(ctx, s).ending(Stopped, notApplied,
			page.Say("A conflict would remain: one in a list that {} does not name, or one that only an import settles. Settle it as this report says.", page.Value("--undo")))
	}

	undoing := s.ordinary
	if order.Undo.SparesEdits(s.merged) {
		var err error
		if undoing, err = s.planUndoingOnly(ctx, cli, order.Undo); err != nil {
			return c.result(ctx, s).failing(err, notApplied)
		}
		// That plan has not read the other lists.
		undoing.diagnostics = append(undoing.diagnostics, ofRefresh(s.Diagnostics)...)
	}
	undoing = withGuardsAsErrors(undoing)
	r := c.withFacts(ctx, c.resultOf(order.Undo.WithSparedEdits(undoing.plan, s.merged), undoing.diagnostics))
	if r.Report.Outcome.Undoing = true; undoing.plan.Errored {
		return r.failing(nil, notApplied, page.Say("The edits cannot be undone until these errors are mended. A limit that you raise is a change, so then take the new fingerprint from {}.", page.Value("marketplace plan")))
	}
	return applySaved(ctx, cli, undoing.saved, r, order)
}

func unknownList(plan *tfplan.Plan, names []string) error {
	for _, name := range names {
		if !slices.ContainsFunc(plan.Holders, func(holder tfplan.Holder) bool { return holder.List.Name == name }) {
			return fmt.Errorf("the configuration has no list %q. Check the name, and its letter case, in the report", name)
		}
	}
	return nil
}

// planUndoingOnly has the provider refresh the named lists alone. With -target, the
// plan would take in every list that those depend on, and hide the others' owners.
func (s *survey) planUndoingOnly(ctx context.Context, cli driver, undo merge.Undo) (reading, error) {
	undoing, err := read(ctx, cli, terraform.Request{Lists: undo})
	switch {
	case err != nil || undoing.plan.Errored:
	case !undoing.saved.Document.StartsAs(s.keeping.saved.Document):
		err = errStateMoved
	case !undo.UndoesOnlyWhatWasSeen(undoing.plan, s.Sides):
		err = errors.New("the plan would undo other edits than those of the report. If a list was edited just now, run this again. " +
			`Otherwise the provider is older than this command: install the provider of this release, or give "marketplace init --upgrade --with" the folder with the release's files`)
	}
	return undoing, err
}

// applySaved applies even a plan without changes: that records the edits which have been pulled and merged.
func applySaved(ctx context.Context, cli driver, saved *terraform.Plan, r Result, order Order) Result {
	plan := r.Report.Plan
	hasWork := len(plan.Others) > 0 || slices.ContainsFunc(plan.Lists, tfplan.List.Changed)
	if err := errors.Join(order.Approve(r.ending(Done, "Plan").Report, hasWork), ctx.Err()); err != nil {
		return r.failing(err, notApplied)
	}
	warnings, err := cli.Apply(ctx, saved)
	if err != nil {
		return r.failing(err, "The apply failed",
			page.Say("The report shows what was planned, and a part of it may have been done. Run {} again to do the rest.", page.Value("marketplace apply")))
	}
	r.Report.Diagnostics = forReport(slices.Concat(r.Report.Diagnostics, placed(warnings, plan)))
	r.Report.Outcome.Applied = true
	return r.ending(Done, "Applied")
}
