package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
)

type reviewOptions struct {
	// file is "-" for standard input.
	file    string
	report  report.Options
	offline bool

	expect                     string
	keepEdits, expectUnchanged bool
}

var fingerprintForm = regexp.MustCompile(fmt.Sprintf(`^[0-9a-f]{%d}$`, tfplan.FingerprintLength))

func newReview(a *app) *cobra.Command {
	opts := reviewOptions{file: "-"}
	var format string
	cmd := &cobra.Command{
		Use:   "review [PLAN.json]",
		Short: "Explain a plan, and say which changes undo an edit made elsewhere",
		Long: fmt.Sprintf(`Turn the output of "terraform show -json" into a report that needs no knowledge of
Terraform. Each change says whether it comes from the configuration, or undoes an edit
that someone has made elsewhere. The plan is a file or standard input, of at most %d MiB.

With credentials, the report also shows what each added or removed pattern matches today,
who edited a list, and whether a list that is to be created exists already.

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
			if err := opts.complete(a, format, cmd.Flags().Changed); err != nil {
				return usageError{err}
			}
			return runReview(cmd.Context(), a, opts)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&format, "format", "auto", "the `format`: markdown or text; auto is text on a terminal, and markdown elsewhere")
	flags.IntVar(&opts.report.MaxSize, "max-size", 0, fmt.Sprintf("cut the report to this many `bytes`, or not at all for 0 (default %d for markdown, 0 for text)", report.CommentSize))
	flags.BoolVar(&opts.offline, "offline", false, "ask the server nothing, even if there are credentials")
	flags.StringVar(&opts.expect, "expect", "", "gate: stop unless the plan has this `fingerprint`")
	flags.BoolVar(&opts.keepEdits, "keep-edits", false, "gate: stop if the plan undoes an edit made elsewhere")
	flags.BoolVar(&opts.expectUnchanged, "expect-unchanged", false, "gate: stop if the plan writes to any list")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"auto", "markdown", "text"}, cobra.ShellCompDirectiveNoFileComp))
	a.addConnectionFlags(cmd)
	return cmd
}

// complete checks the flags, and fills in what depends on the terminal.
func (o *reviewOptions) complete(a *app, format string, given func(flag string) bool) error {
	switch strings.ToLower(format) {
	case "auto":
		o.report.Markdown = !a.OutIsTerminal
	case "markdown":
		o.report.Markdown = true
	case "text":
	default:
		return fmt.Errorf("%q is no format: write markdown, text or auto", format)
	}
	if !given("max-size") && o.report.Markdown {
		o.report.MaxSize = report.CommentSize
	}
	if o.report.MaxSize != 0 && o.report.MaxSize < report.SmallestSize {
		return fmt.Errorf("--max-size is at least %d, or 0 for no limit", report.SmallestSize)
	}
	o.report.Width, o.report.Color = a.terminal()

	// An empty one is refused too: an unset variable must not open the gate.
	if o.expect = strings.ToLower(strings.TrimSpace(o.expect)); given("expect") && !fingerprintForm.MatchString(o.expect) {
		return fmt.Errorf("%q is no fingerprint: give the %d digits and letters on the last line of a report", o.expect, tfplan.FingerprintLength)
	}
	if o.file == "-" && a.InIsTerminal {
		return errors.New(`no plan was given: name a file, or pipe "terraform show -json saved.tfplan" into this command`)
	}
	return nil
}

// terminal describes standard output. The width of anything but a terminal is zero.
func (s Streams) terminal() (width int, color bool) {
	file, ok := s.Out.(*os.File)
	if !ok || !s.OutIsTerminal {
		return 0, false
	}
	width, _, _ = term.GetSize(int(file.Fd()))
	// The old console of Windows prints the codes of colours.
	understood := os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
	return width, understood && os.Getenv("NO_COLOR") == ""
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
	if _, err := fmt.Fprint(a.Out, report.Write(plan, facts, opts.report)); err != nil {
		return fmt.Errorf("the report could not be written: %w", err)
	}
	return opts.judge(plan)
}

// lookUpFacts only warns when it fails, as the rest of the report stands.
func lookUpFacts(ctx context.Context, a *app, plan *tfplan.Plan) report.Facts {
	config, err := a.clientConfig()
	if errors.Is(err, signin.ErrNotGiven) {
		return report.Facts{}
	}
	var facts report.Facts
	if err == nil {
		config.ReadOnly, config.MaxRetries = true, min(config.MaxRetries, 1)
		bar := a.startProgress("Asking the server", -1)
		facts, err = report.LookUp(ctx, mpclient.New(config), plan)
		bar.end()
	}
	if err != nil && ctx.Err() == nil {
		a.warnf("Warning: the report has all of the plan's changes, but not all that the server could add to them: %v", err)
	}
	return facts
}

// judge returns what keeps the plan from being applied.
func (o reviewOptions) judge(plan *tfplan.Plan) error {
	switch {
	case plan.Errored:
		return errors.New(`the plan failed, so the report may lack changes. The output of "terraform plan" gives the cause`)
	case plan.Incomplete:
		return errors.New("the plan is incomplete, so the report may lack changes. Plan again without -target")
	case o.expect != "" && o.expect != plan.Fingerprint():
		return gateError{fmt.Errorf("the plan's fingerprint is %s and not %s, so its changes are not those that were reviewed. Read the new report", plan.Fingerprint(), o.expect)}
	case o.keepEdits && plan.UndoneEdits() > 0:
		return gateError{fmt.Errorf("the plan would undo an edit made elsewhere.\n"+
			"To keep the edit, run \"marketplace pull --plan\" with this plan.\nTo undo it, use --expect %s in place of --keep-edits", plan.Fingerprint())}
	case o.expectUnchanged && plan.ChangesLists():
		return gateError{errors.New("the lists differ from the configuration")}
	}
	return nil
}
