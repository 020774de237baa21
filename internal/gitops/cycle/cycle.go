// Package cycle runs a firm's daily cycle: plan, apply and drift. It gets the plans
// from the CLI, has package merge decide, and says what came of it as a report.
package cycle

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mpclient"
)

// Cycle is one configuration, and what the command knows beside it.
type Cycle struct {
	Terraform terraform.Options
	// Account is that of the environment, and is zero without credentials. Connect and
	// LookUp sign in to it, and are called only if the provider does so too.
	Account report.Account
	Connect func() (*mpclient.Client, error)
	// LookUp adds what the server knows to a report.
	LookUp func(context.Context, *tfplan.Plan) report.Facts
	// Warn says what is no part of a report.
	Warn func(message string)
}

// Status is how a run has ended.
type Status int

// The statuses.
const (
	Done Status = iota
	Failed
	// Stopped is a conflict or a fingerprint that no longer holds, and for drift any difference.
	Stopped
)

// Result is a run's report. A run that fails has one too.
type Result struct {
	Report report.Report
	Status Status
}

// driver is what the cycle needs of a CLI that is ready to plan.
type driver interface {
	Plan(context.Context, terraform.Request) (*terraform.Plan, error)
	Apply(context.Context, *terraform.Plan) ([]tfplan.Diagnostic, error)
	IsTargeted() bool
}

// withCLI prepares the configuration for work, and removes the saved plans after it.
func (c Cycle) withCLI(ctx context.Context, work func(driver) error) error {
	cli, err := terraform.Open(c.Terraform)
	if err != nil {
		return err
	}
	defer func() {
		if err := cli.Close(); err != nil {
			c.Warn("A saved plan, which may hold secrets, could not be removed: " + err.Error() + ". Delete its folder by hand.")
		}
	}()
	if err := cli.Init(ctx); err != nil {
		return err
	}
	if isOnRunner() && !cli.HasBackend() {
		return errors.New("the state would be lost with this runner. Name a backend in backend.tf")
	}
	return work(cli)
}

// RunnerVariables are set by the runners of the Git hosts.
func RunnerVariables() []string {
	return []string{"GITHUB_ACTIONS", "GITEA_ACTIONS", "FORGEJO_ACTIONS", "GITLAB_CI"}
}

func isOnRunner() bool {
	return slices.ContainsFunc(RunnerVariables(), func(name string) bool { return os.Getenv(name) == "true" })
}

func (r Result) ending(status Status, heading string, advice ...page.Phrase) Result {
	r.Status, r.Report.Outcome.Heading, r.Report.Outcome.Advice = status, heading, advice
	return r
}

// failing ends a run whose report must not be taken for a plan's. err may be nil if
// the report has the cause already.
func (r Result) failing(err error, heading string, advice ...page.Phrase) Result {
	if errors.Is(err, context.Canceled) {
		if len(advice) == 0 {
			advice = []page.Phrase{page.Say("Run it again to finish.")}
		}
		advice = slices.Concat([]page.Phrase{page.Say("The run was interrupted.")}, advice)
	}
	r.Report.Outcome.Failed = true
	r.Report.Diagnostics = slices.Concat(r.Report.Diagnostics, diagnosticsOf(err, r.Report.Plan))
	return r.ending(Failed, heading, advice...)
}

// alsoFailing notes a failure beside the work, such as the Git host's. A green job
// would hide it, and a status that is not zero says more as it is.
func (r Result) alsoFailing(summary string, err error) Result {
	r.Report.Diagnostics = append(slices.Clip(r.Report.Diagnostics), tfplan.Diagnostic{IsError: true, Summary: summary, Detail: sentence(err.Error())})
	if r.Status == Done {
		r.Status = Failed
	}
	return r
}

// failedEarly is the result of a run that has no plan.
func (c Cycle) failedEarly(err error, heading string) Result {
	return c.newResult(nil, nil).failing(err, heading)
}

// newResult has no ending yet.
func (c Cycle) newResult(plan *tfplan.Plan, diagnostics []tfplan.Diagnostic) Result {
	r := report.Report{Plan: plan, Diagnostics: forReport(diagnostics), Accounts: accountsIn(diagnostics)}
	if len(r.Accounts) == 0 && c.Account != (report.Account{}) {
		r.Accounts = []report.Account{c.Account}
	}
	if r.Outcome.HasOptions = c.Terraform.ShapesPlans(); filepath.Clean(c.Terraform.Dir) != "." {
		r.Outcome.Folder = c.Terraform.Dir
	}
	return Result{Report: r}
}

func diagnosticsOf(err error, plan *tfplan.Plan) []tfplan.Diagnostic {
	if failure, ok := errors.AsType[*terraform.Failure](err); ok {
		return forReport(placed(failure.Diagnostics, plan))
	}
	if err == nil || errors.Is(err, context.Canceled) {
		return nil
	}
	cause, next, _ := strings.Cut(sentence(err.Error()), ". ")
	return []tfplan.Diagnostic{{IsError: true, Summary: strings.TrimSuffix(cause, "."), Detail: next}}
}

// sentence gives an error's text a capital and a full stop, unless it ends in a command to copy.
func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if text = string(unicode.ToUpper(first)) + text[size:]; strings.Contains(text, "\n") {
		return text
	}
	return strings.TrimSuffix(text, ".") + "."
}
