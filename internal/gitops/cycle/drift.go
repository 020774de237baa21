package cycle

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/checkout"
	"terraform-provider-marketplace/internal/gitops/forge"
	"terraform-provider-marketplace/internal/gitops/pull"
	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/lists/discovery"
)

const cannotTell = "The check for drift could not be made"

// Drift compares the server with the repository. With offer, it keeps a pull request
// that holds the edits.
func (c Cycle) Drift(ctx context.Context, offer bool) Result {
	s, err := c.survey(ctx, false)
	if err != nil {
		return c.failedEarly(err, cannotTell)
	}
	r := s.verdict(c.result(ctx, s))
	if r.Status == Failed {
		return r
	}
	if c.signsInAsOneOf(r.Report.Accounts) {
		r.Report.Outcome.Unlisted = c.unlisted(ctx, s.merged)
	}
	if ctx.Err() != nil {
		return r.failing(ctx.Err(), cannotTell, saysNothing())
	}
	if offer {
		return c.offer(ctx, r)
	}
	return r
}

func saysNothing() page.Phrase { return page.Say("This run says nothing about the lists.") }

func isOfOurProvider(other tfplan.Resource) bool {
	return strings.Contains("."+other.Address, ".marketplace_")
}

func hasEdits(merged *tfplan.Plan) bool { return merged.CountEdits() > 0 || merged.HasConflicts() }

func (s *survey) verdict(r Result) Result {
	isUnrefreshed := func(d tfplan.Diagnostic) bool { return contract.Classify(d.Summary) == contract.NotRefreshed }
	switch {
	case s.isWrongAccount:
		return s.wrongAccount(r, cannotTell)
	case s.merged.Errored || s.merged.Incomplete || slices.ContainsFunc(s.Diagnostics, isUnrefreshed):
		return r.failing(s.incompleteness(), cannotTell, saysNothing())
	case len(s.merged.Holders) == 0:
		return r.failing(errors.New(`there is no list to compare. Bring one in with "marketplace adopt", and run "marketplace apply"`), cannotTell, saysNothing())
	case !slices.ContainsFunc(s.merged.Holders, func(holder tfplan.Holder) bool { return holder.InState }):
		return r.failing(errors.New(`the state holds no list. Check the backend's settings, or run "marketplace apply" for the first time`), cannotTell, saysNothing())
	case (s.merged.ChangesLists() || slices.ContainsFunc(s.merged.Others, isOfOurProvider)) && !s.merged.HasConflicts():
		return r.ending(Stopped, "Drift found", page.Say("The repository has changes that are not applied yet. {} makes them.", page.Value("marketplace apply")))
	case hasEdits(s.merged):
		return r.ending(Stopped, "Drift found")
	}
	return r.ending(Done, "No drift")
}

// unlisted returns the lists on the server that the configuration lacks, as far as the audit log shows them.
func (c Cycle) unlisted(ctx context.Context, plan *tfplan.Plan) []string {
	known := map[string]bool{}
	for _, holder := range plan.Holders {
		known[holder.List.Name] = true
	}
	client, err := c.Connect()
	if err != nil {
		return nil
	}
	found, err := discovery.Search(ctx, client, time.Time{}, func(ctx context.Context, name string) (err error) {
		if !known[name] {
			_, err = client.PeekList(ctx, name)
		}
		return err
	})
	if err != nil && ctx.Err() == nil {
		c.Warn("Lists that the repository lacks could not be looked for: " + err.Error() + `. To look again, run "marketplace adopt".`)
	}
	return slices.DeleteFunc(slices.Clone(found.Names()), func(name string) bool { return known[name] })
}

func (c Cycle) offer(ctx context.Context, r Result) Result {
	outcome, err := c.keepRequest(ctx, r.Report)
	if err != nil {
		return r.alsoFailing("The pull request could not be brought up to date", err)
	}
	if outcome.Action != forge.None {
		r.Report.Outcome.Advice = append(r.Report.Outcome.Advice, page.Say(outcome.String()))
	} else if hasEdits(r.Report.Plan) {
		r.Report.Outcome.Advice = append(r.Report.Outcome.Advice, page.Say("No request was opened, as none of these edits can be written into a file. {} names the changes to make by hand.", page.Value("marketplace pull --edits")))
	}
	return r
}

func (c Cycle) keepRequest(ctx context.Context, found report.Report) (forge.Outcome, error) {
	host, err := forge.FromEnvironment(os.Getenv)
	if err != nil {
		return forge.Outcome{}, err
	}
	co, err := checkout.Open(ctx, c.Terraform.Dir)
	if errors.Is(err, checkout.ErrNotInGit) {
		return forge.Outcome{}, errors.New("the configuration is in no Git repository, or there is no git program. Run this in a clone, or without --pull-request")
	} else if err != nil {
		return forge.Outcome{}, err
	}

	// Edits that were pulled into this checkout alone are not gone.
	if isDirty, err := co.HasUncommitted(ctx, manifest.File, manifest.Folder); err != nil {
		return forge.Outcome{}, err
	} else if isDirty && !hasEdits(found.Plan) {
		c.Warn("The sheets or lists.yaml have changes that are not committed, so no pull request was closed. Commit and push them, and run this again.")
		return forge.Outcome{}, nil
	}

	var byHand []string
	return forge.KeepRequest(ctx, host, co, forge.Offer{
		EditsRemain: hasEdits(found.Plan),
		Workspace:   terraform.Workspace(c.Terraform.Dir),
		Write: func(dir string) error {
			repo, err := repository.OpenAny(dir)
			if err != nil {
				return err
			}
			outcomes, err := pull.Edits(repo, found.Plan, nil)
			byHand = pull.ByHand(outcomes)
			return err
		},
		Body: func() string { return inFolder(asOffer(found, byHand, time.Now()), co.Folder()).Comment() },
	})
}

// asOffer says when it was true: merging an edit that has since been taken back makes it again.
func asOffer(found report.Report, byHand []string, now time.Time) report.Report {
	found.Outcome.Heading = "Edits made elsewhere"
	found.Outcome.Advice = []page.Phrase{
		page.Say("Someone has edited lists outside this repository. Merge this request to keep the edits."),
		page.Say("It was true on " + now.UTC().Format("2006-01-02 at 15:04 UTC") + "."),
		page.Say("If one may have been taken back since, refresh it first: run the Drift job, or {}.", page.Value("marketplace drift --pull-request")),
	}
	if len(byHand) > 0 {
		found.Diagnostics = append(slices.Clip(found.Diagnostics), tfplan.Diagnostic{Summary: "Some edits are not in this request", Detail: strings.Join(byHand, "\n")})
	}
	return found
}
