package cycle

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-marketplace/internal/gitops/merge"
	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// survey is the three sides of a configuration, merged. Every verb starts with one.
type survey struct {
	merge.Sides
	merged *tfplan.Plan
	// ordinary would undo the edits, and keeping leaves them. Without edits they are one plan.
	ordinary, keeping reading
	// isWhole says that the plan has all that was asked for.
	isWhole, isWrongAccount bool
}

// reading is a saved plan that has been read.
type reading struct {
	saved       *terraform.Plan
	plan        *tfplan.Plan
	diagnostics []tfplan.Diagnostic
}

func read(ctx context.Context, cli driver, request terraform.Request) (reading, error) {
	saved, err := cli.Plan(ctx, request)
	if err != nil {
		return reading{}, err
	}
	plan, err := saved.Document.Interpret()
	if err != nil {
		return reading{}, err
	}
	return reading{saved: saved, plan: plan, diagnostics: placed(saved.Diagnostics, plan)}, nil
}

var (
	errStateMoved    = errors.New("another run has changed the state between this one's plans. Run this again when that one has ended")
	errOnlyRefreshes = errors.New("the plan only refreshes the state, as with -invoke, so the next apply would undo the edits that it takes in. " +
		"To run an action and leave them, use:\n  terraform apply -refresh=false -invoke=ADDRESS")
)

// survey is for a verb that applies nothing, as the saved plans are gone after it.
func (c Cycle) survey(ctx context.Context, unlocked bool) (s *survey, err error) {
	err = c.withCLI(ctx, func(cli driver) error {
		s, err = takeSurvey(ctx, cli, unlocked)
		return err
	})
	return s, err
}

// takeSurvey starts again once if another apply comes between its plans.
func takeSurvey(ctx context.Context, cli driver, unlocked bool) (*survey, error) {
	s, err := trySurvey(ctx, cli, unlocked)
	if errors.Is(err, errStateMoved) {
		s, err = trySurvey(ctx, cli, unlocked)
	}
	if err != nil {
		return nil, err
	}
	s.merged = s.Merge()
	s.isWhole = !s.merged.Errored && (!s.merged.Incomplete || cli.IsTargeted())
	s.merged.Incomplete = s.merged.Incomplete || cli.IsTargeted() // OpenTofu's plans do not say so
	s.isWrongAccount = s.IsWrongAccount()
	return s, nil
}

func trySurvey(ctx context.Context, cli driver, unlocked bool) (*survey, error) {
	ordinary, err := read(ctx, cli, terraform.Request{Unlocked: unlocked})
	if err != nil {
		return nil, err
	}
	if !merge.IsNeeded(ordinary.plan) {
		return surveyOf(ordinary), nil
	}
	if ordinary.plan.RefreshOnly {
		return nil, errOnlyRefreshes
	}

	server := ordinary
	if ordinary.plan.Errored {
		refreshed, err := read(ctx, cli, terraform.Request{Mode: terraform.RefreshOnly, Unlocked: unlocked})
		if err != nil {
			return nil, err
		}
		if refreshed.plan.Errored {
			refreshed.plan.Lists, refreshed.plan.Secrets = nil, slices.Concat(refreshed.plan.Secrets, ordinary.plan.Secrets)
			return surveyOf(refreshed), nil
		}
		if server, err = completed(ordinary, refreshed); err != nil {
			return nil, err
		}
	}
	keeping, err := read(ctx, cli, terraform.Request{Mode: terraform.NoRefresh, Unlocked: unlocked})
	if err != nil {
		return nil, err
	}
	if !server.saved.Document.StartsAs(keeping.saved.Document) {
		return nil, errStateMoved
	}
	// The ordinary plan's other diagnostics are about undoing the edits, which will not happen.
	sides := merge.Sides{Server: server.plan, Repository: keeping.plan, Diagnostics: slices.Concat(keeping.diagnostics, ofRefresh(server.diagnostics), othersPassedOver(ordinary.plan, keeping.plan))}
	return &survey{Sides: sides, ordinary: ordinary, keeping: keeping}, nil
}

func surveyOf(only reading) *survey {
	return &survey{Sides: merge.Sides{Repository: only.plan, Diagnostics: only.diagnostics}, ordinary: only, keeping: only}
}

// completed is an ordinary plan that has stopped, as at a guard, with the edits of every list.
func completed(ordinary, refreshed reading) (_ reading, err error) {
	joined := ordinary.saved.Document.WithDriftOf(refreshed.saved.Document)
	refreshed.saved = &terraform.Plan{Document: joined}
	refreshed.plan, err = joined.Interpret()
	return refreshed, err
}

// result is the report of a survey, without its ending.
func (c Cycle) result(ctx context.Context, s *survey) Result {
	r := c.resultOf(merge.WithoutDoubtfulEdits(s.merged), s.Diagnostics)
	if s.isWrongAccount {
		return r
	}
	return c.withFacts(ctx, r)
}

func (c Cycle) resultOf(plan *tfplan.Plan, diagnostics []tfplan.Diagnostic) Result {
	diagnostics = slices.DeleteFunc(slices.Clone(diagnostics), func(d tfplan.Diagnostic) bool { return isShownAsGone(d, plan) })
	placeSheets(diagnostics, c.Terraform.Dir)
	return c.newResult(plan, diagnostics)
}

func (c Cycle) withFacts(ctx context.Context, r Result) Result {
	// A plan may have failed on its sign-in, and more tries can lock an account.
	if plan := r.Report.Plan; !plan.Errored && c.signsInAsOneOf(r.Report.Accounts) {
		r.Report.Facts = c.LookUp(ctx, plan)
	}
	return r
}

func (c Cycle) signsInAsOneOf(accounts []report.Account) bool {
	return c.Account != report.Account{} && slices.Contains(accounts, c.Account)
}

// obstacle ends a run whose plan must not be applied, under a heading for each of the two kinds.
func (s *survey) obstacle(r Result, failed, stopped string) (_ Result, found bool) {
	switch {
	case s.isWrongAccount:
		return s.wrongAccount(r, failed), true
	case !s.isWhole:
		return r.failing(s.incompleteness(), failed, page.Say("No list was changed.")), true
	case s.merged.HasConflicts():
		return r.ending(Stopped, stopped, page.Say("Nothing is applied, to any list, until the conflicts are settled.")), true
	}
	return r, false
}

// incompleteness is nil for a plan that failed, whose diagnostics have the cause.
func (s *survey) incompleteness() error {
	if s.merged.Errored {
		return nil
	}
	return errors.New("the plan is incomplete, so it may lack changes and edits. Run this without -target, and with every value that the provider needs known")
}

func (s *survey) wrongAccount(r Result, heading string) Result {
	r.Report.Outcome.WrongAccount = true
	return r.ending(Failed, heading,
		page.Say("The server has none of the repository's lists, so the endpoint or the account is probably wrong. Nothing was created, pulled or offered."),
		page.Say("Check {} and {}.", page.Value("MARKETPLACE_ENDPOINT"), page.Value("MARKETPLACE_USERNAME")),
		page.Say("If the lists really were deleted, take them out of the repository, or create them again with {}.", page.Value("marketplace apply --undo "+s.merged.Fingerprint())))
}

// Edits returns the merged plan, for pulling its edits. It may have failed on a
// change of the repository's own, and then says so.
func (c Cycle) Edits(ctx context.Context) (*tfplan.Plan, *Result) {
	const failed = "Nothing was pulled"
	s, err := c.survey(ctx, false)
	switch {
	case err != nil:
		return nil, new(c.failedEarly(err, failed))
	case s.isWrongAccount:
		return nil, new(s.wrongAccount(c.result(ctx, s), failed))
	case s.merged.Errored && s.Server == nil:
		return nil, new(c.result(ctx, s).failing(nil, failed))
	}
	return s.merged, nil
}
