package cli

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

type reviewOptions struct {
	// file is "-" for standard input.
	file     string
	reporter *reporter
	offline  bool

	expect                     string
	keepEdits, expectUnchanged bool
}

var fingerprintForm = regexp.MustCompile(fmt.Sprintf(`^[0-9a-f]{%d}$`, tfplan.FingerprintLength))

func newReview(a *app) *cobra.Command {
	opts := reviewOptions{file: "-"}
	cmd := &cobra.Command{
		Use:   "review [PLAN.json]",
		Short: "Explain a plan, and say which changes undo an edit made elsewhere",
		Long: fmt.Sprintf(`Turn the output of "terraform show -json" into a report that needs no knowledge of
Terraform. Each change says whether it comes from the configuration, or undoes an edit
that someone has made elsewhere. The plan is a file or standard input, of at most %d MiB.

With credentials, the report also shows the last value of each added or removed series,
what each such pattern matches today, who edited a list, and whether a list that is to be
created exists already.

The report ends with a fingerprint, which depends on the changes alone. It is printed
also when a gate stops the command with status 3. A plan that failed or is incomplete
gives status 1.`, tfplan.MaxSize>>20),
		Example: `  terraform plan -out=saved.tfplan
  terraform show -json saved.tfplan | marketplace review
  marketplace review plan.json --keep-edits > report.md`,
		Args: withUsage(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				opts.file = args[0]
			}
			if err := opts.check(a, cmd.Flags().Changed("expect")); err != nil {
				return usageError{err}
			}
			return runReview(cmd.Context(), a, opts)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&opts.offline, "offline", false, "ask the server nothing, even if there are credentials")
	flags.StringVar(&opts.expect, "expect", "", "gate: stop unless the plan has this `fingerprint`")
	flags.BoolVar(&opts.keepEdits, "keep-edits", false, "gate: stop if the plan undoes an edit made elsewhere, or only refreshes one into the state")
	flags.BoolVar(&opts.expectUnchanged, "expect-unchanged", false, "gate: stop if the plan writes to any list, or only refreshes an edit into the state")
	opts.reporter = a.addReportFlags(cmd)
	opts.reporter.summary = "" // the scripts that call this verb write the summary themselves
	a.addConnectionFlags(cmd)
	return cmd
}

func (o *reviewOptions) check(a *app, expects bool) error {
	// An empty one is refused too: an unset variable must not open the gate.
	if o.expect = strings.ToLower(strings.TrimSpace(o.expect)); expects && !fingerprintForm.MatchString(o.expect) {
		return fmt.Errorf("%q is no fingerprint: give the %d digits and letters on the last line of a report", o.expect, tfplan.FingerprintLength)
	}
	if o.file == "-" && a.InIsTerminal {
		return errors.New(`no plan was given: name a file, or pipe "terraform show -json saved.tfplan" into this command`)
	}
	return nil
}

func runReview(ctx context.Context, a *app, opts reviewOptions) error {
	plan, err := a.readPlan(ctx, opts.file)
	if err != nil {
		return err
	}
	var facts report.Facts
	if !opts.offline {
		facts = lookUpFacts(ctx, a, plan)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err := opts.reporter.show(report.Report{Plan: plan, Diagnostics: report.WarningsIn(plan), Facts: facts}); err != nil {
		return err
	}
	return opts.judge(plan)
}

const keepEdit = `To keep the edit, run "marketplace pull --edits", and plan again`

// judge returns what keeps the plan from being applied.
func (o reviewOptions) judge(plan *tfplan.Plan) error {
	switch {
	case plan.Errored:
		return errors.New(`the plan failed, so the report may lack changes. The output of "terraform plan" gives the cause`)
	case plan.Incomplete:
		return errors.New("the plan is incomplete, so the report may lack changes. Plan again without -target")
	case o.expect != "" && o.expect != plan.Fingerprint():
		return gateError{fmt.Errorf("the plan's fingerprint is %s and not %s, so its changes are not those that were reviewed. Read the new report, and if it is right, give --expect its fingerprint", plan.Fingerprint(), o.expect)}
	case o.keepEdits && plan.UndoneEdits() > 0:
		return gateError{fmt.Errorf("the plan would undo an edit made elsewhere.\n%s.\nTo undo it, use --expect %s in place of --keep-edits", keepEdit, plan.Fingerprint())}
	case (o.keepEdits || o.expectUnchanged) && plan.ErasedEdits() > 0:
		return gateError{fmt.Errorf("the plan would take an edit made elsewhere into the state, and the next apply would undo it without a word.\n%s without -refresh-only", keepEdit)}
	case o.expectUnchanged && plan.ChangesLists():
		return gateError{errors.New(`the lists differ from the configuration. To keep an edit, run "marketplace pull --edits". To make the configuration's changes, run "marketplace apply"`)}
	}
	return nil
}
