package provider

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework-validators/listvalidator"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/lists/discovery"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/query"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/text/moment"
)

// parallelReads is Terraform's own default parallelism.
const parallelReads = 10

var _ list.ListResourceWithConfigure = (*publisherListQuery)(nil)

// publisherListQuery finds lists for terraform query.
type publisherListQuery struct{ resourceBase }

func newPublisherListQuery() list.ListResource {
	return &publisherListQuery{resourceBase{name: "publisher_list"}}
}

type publisherListQueryModel struct {
	Names types.List   `tfsdk:"names"`
	Since types.String `tfsdk:"since"`
}

func (*publisherListQuery) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds publisher lists, so that `terraform query -generate-config-out` can write their configuration and their imports. " +
			"The API has no request that names all lists, so without `names` this finds those that the audit log mentions. It misses a list that nobody has run or changed in the period that it searches.",
		Attributes: map[string]schema.Attribute{
			"names": schema.ListAttribute{
				MarkdownDescription: "The names of the lists, in place of a search of the audit log. A name that no list has is an error.",
				ElementType:         types.StringType,
				Optional:            true,
				Validators:          []validator.List{listvalidator.NoNullValues(), listvalidator.ValueStringsAre(validators.ListName())},
			},
			"since": schema.StringAttribute{
				MarkdownDescription: fmt.Sprintf("The first day of the audit log to search.%s The default is %d days ago.", attrs.DateValues, discovery.DefaultDays),
				Optional:            true,
				Validators:          []validator.String{validators.Date(), stringvalidator.ConflictsWith(path.MatchRoot("names"))},
			},
		},
	}
}

func (q *publisherListQuery) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var config publisherListQueryModel
	var found []*publisher.Snapshot
	diags := req.Config.Get(ctx, &config)
	switch {
	case diags.HasError() || !q.requireConnection(&diags):
	case config.Names.IsNull():
		found = q.discover(ctx, &diags, config.Since)
	default:
		names, _ := tfvalue.TextsOf(config.Names.Elements())
		found = q.read(ctx, &diags, names)
	}
	stream.Results = query.Results(ctx, req, diags, "list", found, func(snapshot *publisher.Snapshot, result *list.ListResult) {
		model := importedList(snapshot.Name)
		result.DisplayName = snapshot.Name
		if model.identify(result.Identity); !req.IncludeResource {
			return
		}
		// The result does not pass through the packing of rows.
		model.Rows = rowsattr.Written{}.Showing(q.viewToImport(ctx, &result.Diagnostics, snapshot).Series).Value()
		model.show(snapshot.Settings, nil)
		result.Diagnostics.Append(result.Resource.Set(ctx, model)...)
	})
}

func (q *publisherListQuery) discover(ctx context.Context, diags *diag.Diagnostics, since types.String) []*publisher.Snapshot {
	from, _ := moment.ParseDate(since.ValueString()) // zero if it is left out
	result, err := discovery.Lists(ctx, q.client, q.lists, from)
	if err != nil {
		wording.AddError(diags, "search for lists", err)
		return nil
	}
	diags.AddWarning("The search may have missed lists", wording.Paragraphs(slices.Concat(
		[]string{result.Caveat()}, result.Warnings(), []string{"To find such a list, set names, or an earlier day as since."})...))
	for _, failure := range result.Failures {
		diags.AddWarning(fmt.Sprintf("The list %q is left out, as it could not be read", failure.Name), wording.Explain(failure.Err))
	}
	return result.Lists
}

// read returns each list once, sorted by name.
func (q *publisherListQuery) read(ctx context.Context, diags *diag.Diagnostics, names []string) []*publisher.Snapshot {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	found, errs := make([]*publisher.Snapshot, len(names)), make([]error, len(names))
	var group errgroup.Group
	group.SetLimit(parallelReads)
	for i, name := range names {
		group.Go(func() error {
			found[i], errs[i] = q.lists.Read(ctx, name)
			return nil
		})
	}
	_ = group.Wait() // each list has an error of its own
	for i, err := range errs {
		if err != nil {
			wording.AddError(diags, fmt.Sprintf("read the list %q", names[i]), err)
		}
	}
	return found
}

// viewToImport reads a whole list as series, as an import does, and names the rows that are none.
func (d *providerData) viewToImport(ctx context.Context, diags *diag.Diagnostics, snapshot *publisher.Snapshot) reconcile.View {
	view := d.lists.SettledView(ctx, snapshot, nil)
	if view.Err != nil {
		wording.AddError(diags, fmt.Sprintf("read the rows of the list %q", snapshot.Name), view.Err)
	} else {
		wording.WarnUntouchable(diags, snapshot.Name, view.Untouchable)
	}
	return view
}
