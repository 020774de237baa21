package provider

import (
	"context"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework-validators/setvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/discovery"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/text/moment"
)

type publisherListsDataSource struct{ dataSourceBase }

func newPublisherListsDataSource() datasource.DataSource {
	return &publisherListsDataSource{dataSourceBase{name: "publisher_lists"}}
}

type publisherListsModel struct {
	Since types.String `tfsdk:"since"`
	Among types.Set    `tfsdk:"among"`
	Names types.List   `tfsdk:"names"`
}

func (*publisherListsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds the names of publisher lists. The API has no request that names them all, so this takes the names that the audit log mentions, " +
			"and keeps those that can be read as a list. It misses a list that nobody has run or changed in the period that it searches.",
		Attributes: map[string]schema.Attribute{
			"since": attrs.OptionalString(fmt.Sprintf("The first day of the audit log to search. The default is %d days ago.", discovery.DefaultDays)+attrs.DateValues, validators.Date()),
			"among": schema.SetAttribute{
				MarkdownDescription: "Check these names, and do not search the audit log. `names` then holds exactly those that exist. A list that exists but cannot be read is an error.",
				ElementType:         types.StringType,
				Optional:            true,
				Validators: []validator.Set{
					setvalidator.ConflictsWith(path.MatchRoot("since")), setvalidator.NoNullValues(), setvalidator.ValueStringsAre(validators.ListName()),
				},
			},
			"names": attrs.ComputedStrings("The names of the lists, sorted."),
		},
	}
}

func (d *publisherListsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *publisherListsModel) (string, error) {
		names, err := d.find(ctx, &resp.Diagnostics, m)
		m.Names = tfvalue.StringList(names)
		return "find the lists", err
	})
}

func (d *publisherListsDataSource) find(ctx context.Context, diags *diag.Diagnostics, m *publisherListsModel) ([]string, error) {
	read := func(ctx context.Context, name string) error {
		_, err := d.currentList(ctx, name)
		return err
	}
	if !m.Among.IsNull() {
		names, _ := tfvalue.TextsOf(m.Among.Elements())
		return discovery.Among(ctx, names, read)
	}

	var since time.Time
	if day, err := moment.ParseDate(m.Since.ValueString()); err == nil {
		since = day
	}
	result, err := discovery.Search(ctx, d.client, since, read)
	for _, failure := range result.Failures {
		// Names that come and go with the weather would make plans do so too.
		if mpclient.IsUnclear(failure.Err) || mpclient.IsTransient(failure.Err) {
			return nil, failure
		}
	}
	if len(result.Failures) > 0 {
		diags.AddWarning("Some lists could not be read", wording.Paragraphs(
			"The audit log mentions them, but the server refuses to show them to this user, so they are left out of names:",
			wording.Bullets(result.Failures, wording.MaxDiagnostics, discovery.Failure.Error),
			"If you need one of them, ask its owner or the vendor to give this user access."))
	}
	if warnings := result.Warnings(); len(warnings) > 0 {
		diags.AddWarning("Lists may be missing from names", wording.Paragraphs(append(warnings, "If you know the names, give them as among, in place of since.")...))
	}
	return result.Names(), err
}
