package provider

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/int64planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/mapplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/job"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
)

type listTicketResource struct {
	resourceBase
	job.Base
}

var _ resource.ResourceWithConfigure = (*listTicketResource)(nil)

func newListTicketResource() resource.Resource {
	return &listTicketResource{resourceBase: resourceBase{name: "list_ticket"}}
}

type listTicketModel struct {
	attrs.ContentFilterModel
	attrs.OutputModel
	List      types.String   `tfsdk:"list"`
	LastValue types.Bool     `tfsdk:"last_value"`
	Triggers  types.Map      `tfsdk:"triggers"`
	Timeouts  timeouts.Value `tfsdk:"timeouts"`

	ID           types.String `tfsdk:"id"`
	Status       types.String `tfsdk:"status"`
	CreationTime types.String `tfsdk:"creation_time"`
}

func (*listTicketResource) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	filters := job.Inputs(attrs.ContentFilters())
	from := filters["from"].(schema.StringAttribute)
	from.Required, from.Optional = true, false

	resp.Schema = schema.Schema{
		MarkdownDescription: "Runs a list's history as a Publisher Worker job, and waits for it. If the list is running another ticket, it waits for that first. " +
			"A change of any input but `timeouts` runs a new job. Destroying it only forgets it.",
		Attributes: attrs.Merge(filters, map[string]schema.Attribute{
			"list":       job.Input("The list's name.", true, validators.ListName()),
			"from":       from,
			"last_value": job.Switch("Give only the last value of each data point, without those that it corrected.", true),
			"output_path": job.Input("A file to stream the output to, once: deleting it runs no new job. "+attrs.OutputPathRules+
				" Without it, read the output with `marketplace_list_content`.", false, validators.OutputPath()),
			"triggers": schema.MapAttribute{
				MarkdownDescription: "Any values. A change runs a new job.",
				ElementType:         types.StringType,
				Optional:            true,
				PlanModifiers:       []planmodifier.Map{mapplanmodifier.RequiresReplace()},
			},
			"timeouts": job.Timeouts(ctx, "an earlier ticket, this one and its download together"),

			"id":            job.Output("The ticket's id."),
			"status":        job.Output("`DONE`. A ticket that ends in `ERROR` fails the apply."),
			"creation_time": job.Output("When the ticket was submitted."),
			"sha256":        job.Output("The SHA-256 of the output, in hex. Null without `output_path`."),
			"size": schema.Int64Attribute{
				MarkdownDescription: "The size of the output, in bytes. Null without `output_path`.",
				Computed:            true,
				PlanModifiers:       []planmodifier.Int64{int64planmodifier.UseStateForUnknown()},
			},
		}),
	}
}

// Create stores nothing on a failure, so the next apply runs a new job.
func (r *listTicketResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	var m listTicketModel
	if resp.Diagnostics.Append(req.Plan.Get(ctx, &m)...); resp.Diagnostics.HasError() || !r.requireConnection(&resp.Diagnostics) {
		return
	}
	jobCtx, cancel := job.Context(ctx, m.Timeouts, &resp.Diagnostics)
	defer cancel()
	if err := r.run(jobCtx, &m, &resp.Diagnostics); err != nil {
		wording.AddError(&resp.Diagnostics, fmt.Sprintf("run a ticket of the list %s", m.List), err)
		return
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, &m)...)
}

func (r *listTicketResource) run(ctx context.Context, m *listTicketModel, diags *diag.Diagnostics) error {
	list, err := r.lists.Read(ctx, m.List.ValueString())
	if err != nil {
		return err
	}
	order := mpclient.TicketOrder{ContentFilter: m.Filter(), LastValue: m.LastValue.ValueBool()}
	ticket, err := r.client.RunTicket(ctx, list.Name, order, job.LogProgress(ctx))
	if err != nil {
		return err
	}
	if ticket.Doubt != "" {
		diags.AddWarning(fmt.Sprintf("The ticket %s is very likely ours, but that is not proved", ticket.ID), wording.Paragraphs(
			"A ticket does not say who submitted it. This one was taken because "+ticket.Doubt+".",
			"If someone else may have run the list at the same time, check the dates in its output, or run a new job with -replace."))
	}

	m.ID, m.Status, m.CreationTime = types.StringValue(ticket.ID), types.StringValue(ticket.Status), tfvalue.StringOrNull(ticket.CreationTime)
	if !m.ToFile() {
		m.SHA256, m.Size = types.StringNull(), types.Int64Null()
		return nil
	}
	if err := m.Save(func(path string) (mpclient.Digest, error) {
		return r.client.SaveContent(ctx, list.List, mpclient.ContentQuery{TicketID: ticket.ID}, path)
	}); err != nil {
		return fmt.Errorf("the ticket %s is done, but its download failed: %w", ticket.ID, cmp.Or(context.Cause(ctx), err))
	}
	return nil
}
