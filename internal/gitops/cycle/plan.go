package cycle

import (
	"context"
	"errors"
	"os"

	"terraform-provider-marketplace/internal/gitops/checkout"
	"terraform-provider-marketplace/internal/gitops/forge"
	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/terraform"
)

// Plan reports what Apply would do, and ends as that would. Unless request is zero,
// it keeps the report as a comment on that pull request.
func (c Cycle) Plan(ctx context.Context, request int) Result {
	const failed = "The plan failed"
	var r Result
	s, err := c.survey(ctx, true)
	if err == nil {
		r, _ = s.obstacle(c.result(ctx, s).ending(Done, "Plan"), failed, "The plan has conflicts")
	}
	if err = errors.Join(err, ctx.Err()); err != nil {
		r = c.failedEarly(err, failed)
	}
	if request != 0 && ctx.Err() == nil {
		if err := c.comment(ctx, request, r.Report); err != nil {
			return r.alsoFailing("The comment could not be written", err)
		}
	}
	return r
}

func (c Cycle) comment(ctx context.Context, request int, planned report.Report) error {
	host, err := forge.FromEnvironment(os.Getenv)
	if err != nil {
		return err
	}
	var folder string
	switch co, err := checkout.Open(ctx, c.Terraform.Dir); {
	case err == nil:
		folder = co.Folder()
	case !errors.Is(err, checkout.ErrNotInGit):
		return err
	}
	return forge.KeepComment(ctx, host, request, forge.Scope(folder, terraform.Workspace(c.Terraform.Dir)), inFolder(planned, folder).Comment())
}

// inFolder is for a reader on the Git host, who is in no folder yet.
func inFolder(r report.Report, folder string) report.Report {
	r.Outcome.Folder = folder
	return r
}
