package main

import (
	"net/http"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-marketplace/internal/dev/tfcli"
	"terraform-provider-marketplace/internal/provider"
)

func TestSchemaIsWhatTheCLIPrintsAndWhatItIsTooOldFor(t *testing.T) {
	ctx := t.Context()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	sandbox, err := tfcli.NewSandbox(ctx, http.NotFoundHandler())
	must(err)
	defer func() { must(sandbox.Close()) }()
	release, err := tfcli.Identify(ctx, sandbox.CLI)
	must(err)
	terraform, err := sandbox.Workspace(ctx, "terraform {\n required_providers {\n marketplace = { source = \""+provider.Address+"\" }\n }\n}\n")
	must(err)
	printed, err := terraform.ProvidersSchema(ctx)
	must(err)

	got, err := describe(ctx, provider.NewServer("test"))
	must(err)
	if got.ActionSchemas["marketplace_list_ticket"] == nil {
		t.Error("the action is missing")
	}
	if !release.Has(tfcli.Actions) {
		got.ActionSchemas = nil
	}
	if !release.Has(tfcli.Query) {
		got.ListResourceSchemas = nil
	}
	if !release.Has(tfcli.Identity) {
		got.ResourceIdentitySchemas = nil
	}
	if diff := cmp.Diff(printed.Schemas[provider.Address], got, cmpopts.EquateEmpty(), cmp.Comparer(cty.Type.Equals)); diff != "" {
		t.Errorf("(-%s +ours):\n%s", release, diff)
	}
}
