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
		"last_value": job.Switch("Whether to give only the latest version of a value that has been corrected.", true),
		"output_path": job.Input("A file to save the output in. It is written once, so deleting it does not run the ticket again. "+attrs.OutputPathRules+
			" Without it, read the output with `marketplace_list_content`.", false, validators.OutputPath()),
		"timeouts": job.Timeouts(ctx, "an earlier ticket to end, and for this one to run and be downloaded"),
	})
}

func (*listTicketResource) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Runs a list over a past period, as a job that the API calls a ticket, and waits until it is done. If the list is running another ticket, it waits for that first. " +
			"Changing any argument except `timeouts` runs a new ticket. Destroying the resource changes nothing on the server.\n\n" +
			"To run a list each time that its rows change, see also the [action](../actions/list_ticket.md) of the same name.",
		Attributes: attrs.Merge(listTicketInputAttributes(ctx), map[string]schema.Attribute{
			"triggers": job.Triggers("A map of any values that you choose. When one changes, a new ticket is run."),

			"id":            job.Output("The ticket's id."),
			"status":        job.Output("This is always `DONE`, because a ticket that ends in `ERROR` fails the apply."),
			"creation_time": job.Output("When the ticket was submitted."),
			"sha256":        job.Output("The SHA-256 checksum of the output, in hexadecimal. It is null without `output_path`."),
			"size": schema.Int64Attribute{
				MarkdownDescription: "The size of the output, in bytes. It is null without `output_path`.",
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
	ticket := r.runTicket(ctx, &resp.Diagnostics, m.listTicketInputs, "change triggers and apply again.", job.LogProgress(ctx))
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
