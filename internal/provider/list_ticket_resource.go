package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/int64planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/job"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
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
	listTicketInputs
	Triggers types.Map `tfsdk:"triggers"`

	ID           types.String `tfsdk:"id"`
	Status       types.String `tfsdk:"status"`
	CreationTime types.String `tfsdk:"creation_time"`
	SHA256       types.String `tfsdk:"sha256"`
	Size         types.Int64  `tfsdk:"size"`
}

// listTicketInputAttributes is the schema of listTicketInputs.
func listTicketInputAttributes(ctx context.Context) map[string]schema.Attribute {
	filters := job.Inputs(attrs.ContentFilters())
	from := filters["from"].(schema.StringAttribute)
	from.Required, from.Optional = true, false

	return attrs.Merge(filters, map[string]schema.Attribute{
		"list":       job.Input("The list's name.", true, validators.ListName()),
		"from":       from,
		"last_value": job.Switch("Give only the last value of each data point, without those that it corrected.", true),
		"output_path": job.Input("A file to stream the output to, once: deleting it runs no new job. "+attrs.OutputPathRules+
			" Without it, read the output with `marketplace_list_content`.", false, validators.OutputPath()),
		"timeouts": job.Timeouts(ctx, "an earlier ticket, this one and its download together"),
	})
}

func (*listTicketResource) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Runs a list's history as a Publisher Worker job, and waits for it. If the list is running another ticket, it waits for that first. " +
			"A change of any input but `timeouts` runs a new job. Destroying it only forgets it.",
		Attributes: attrs.Merge(listTicketInputAttributes(ctx), map[string]schema.Attribute{
			"triggers": job.Triggers("Any values. A change runs a new job."),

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
	ticket := r.runTicket(ctx, &resp.Diagnostics, m.listTicketInputs, "-replace", job.LogProgress(ctx))
	if resp.Diagnostics.HasError() {
		return
	}

	m.ID, m.Status, m.CreationTime = types.StringValue(ticket.ID), types.StringValue(ticket.Status), tfvalue.StringOrNull(ticket.CreationTime)
	m.SHA256, m.Size = types.StringNull(), types.Int64Null()
	if ticket.output != nil {
		m.SHA256, m.Size = types.StringValue(ticket.output.SHA256), types.Int64Value(ticket.output.Size)
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, &m)...)
}
