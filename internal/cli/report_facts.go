package cli

import (
	"context"
	"errors"

	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mpclient/signin"
)

// lookUpFacts only warns when it fails, as the rest of the report stands.
func lookUpFacts(ctx context.Context, a *app, plan *tfplan.Plan) report.Facts {
	questions := report.QuestionsOn(plan)
	config, err := a.clientConfig()
	if questions.IsEmpty() || errors.Is(err, signin.ErrNotGiven) {
		return report.Facts{}
	}
	var facts report.Facts
	if err == nil {
		bar := a.startProgress("Asking the server", -1)
		facts, err = questions.LookUp(ctx, config)
		bar.end()
	}
	if err != nil && ctx.Err() == nil {
		a.warnf("Warning: the report has all of the plan's changes, but not all that the server could add to them: %v%s", err, signin.NextStep(err))
	}
	return facts
}
