// Command marketplace-demo shows the real Terraform CLI at work on the mock. It
// runs from the repository's root, and writes only to a temporary folder.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"

	"github.com/hashicorp/terraform-exec/tfexec"

	"terraform-provider-marketplace/internal/mockserver"
	"terraform-provider-marketplace/internal/tfcli"
)

const listName = "demo_prices"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "demo:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer) (err error) {
	fmt.Fprintln(out, "Building the provider and starting the mock. Nothing here reaches the real service.")
	mock := mockserver.New(mockserver.Options{})
	sandbox, err := tfcli.NewSandbox(ctx, mock)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, sandbox.Close()) }()

	list, err := open(ctx, sandbox, "list", out)
	if err != nil {
		return err
	}
	report, err := open(ctx, sandbox, "report", out)
	if err != nil {
		return err
	}

	plan := func(wantChanges bool) func() error {
		return func() error {
			changes, err := list.Plan(ctx, tfexec.Out("saved.tfplan"))
			if err == nil && changes != wantChanges {
				err = fmt.Errorf("the plan has changes: %v, but should have: %v", changes, wantChanges)
			}
			return err
		}
	}
	apply := func() error { return list.Apply(ctx, tfexec.DirOrPlan("saved.tfplan")) }

	for i, step := range []struct {
		title string
		do    func() error
	}{
		{"terraform plan, in examples/demo/list", plan(true)},
		{"terraform apply", apply},
		{"A colleague edits the list behind Terraform's back: USD goes, ZAR comes", func() error { return editElsewhere(mock) }},
		{"terraform plan shows the drift, and who caused it", plan(true)},
		{"terraform apply repairs it", apply},
		{"terraform plan has nothing left to do", plan(false)},
		{"terraform destroy", func() error { return list.Destroy(ctx) }},
		{"terraform apply, in examples/demo/report: a price, and the audit log of this run", func() error { return report.Apply(ctx) }},
	} {
		fmt.Fprintf(out, "\n━━ %d. %s\n", i+1, step.title)
		if err := step.do(); err != nil {
			return err
		}
	}
	return nil
}

func open(ctx context.Context, sandbox *tfcli.Sandbox, example string, out io.Writer) (*tfexec.Terraform, error) {
	config, err := os.ReadFile(filepath.Join("examples", "demo", example, "main.tf"))
	if err != nil {
		return nil, fmt.Errorf("run this from the repository's root: %w", err)
	}
	terraform, err := sandbox.Workspace(ctx, string(config))
	if err != nil {
		return nil, err
	}
	// Asked for now, the version does not turn up in the output later.
	if _, _, err := terraform.Version(ctx, false); err != nil {
		return nil, err
	}
	terraform.SetStdout(out)
	return terraform, nil
}

func editElsewhere(mock *mockserver.Server) error {
	list, _ := mock.List(listName)
	i := slices.IndexFunc(list.Rows, func(row mockserver.Row) bool { return slices.Contains(row.Keys, "USD") })
	if i < 0 {
		return errors.New("the apply left no row for USD")
	}
	mock.RemoveRow(listName, list.Rows[i].Identity)
	mock.PutRow(listName, mockserver.Row{Feed: "ECB_EuroFxRef", Keys: []string{"ZAR"}, Columns: "Rate"})
	return nil
}
