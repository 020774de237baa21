package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
)

type listTicketsDataSource struct{ dataSourceBase }

func newListTicketsDataSource() datasource.DataSource {
	return &listTicketsDataSource{dataSourceBase{name: "list_tickets"}}
}

type listTicketsModel struct {
	List    types.String `tfsdk:"list"`
	Tickets types.List   `tfsdk:"tickets"`
}

func (*listTicketsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the tickets of a publisher list, whoever submitted them. A ticket is a run of the list that the server's Publisher Worker makes in the background.",
		Attributes:          map[string]schema.Attribute{"list": attrs.ListInput(), "tickets": ticketsOutput()},
	}
}

func ticketsOutput() schema.Attribute {
	return attrs.ComputedObjects("The tickets, newest first.", map[string]schema.Attribute{
		"id":            attrs.ComputedString("The ticket's id, which `marketplace_list_content` takes as `ticket_id`."),
		"status":        attrs.ComputedString("`PENDING` while the ticket runs, and then `DONE` or `ERROR`."),
		"creation_time": attrs.ComputedString("The time at which the ticket was submitted."),
	})
}

func (d *listTicketsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *listTicketsModel) (string, error) {
		tickets, err := d.client.Tickets(ctx, m.List.ValueString())
		if err == nil && len(tickets) == 0 {
			_, err = d.currentList(ctx, m.List.ValueString()) // some servers say the same of a missing list
		}
		m.Tickets = tfvalue.ObjectList(ticketsOutput(), tickets, func(ticket mpclient.Ticket) map[string]attr.Value {
			return map[string]attr.Value{
				"id":            types.StringValue(ticket.ID),
				"status":        tfvalue.StringOrNull(ticket.Status),
				"creation_time": tfvalue.StringOrNull(ticket.CreationTime),
			}
		})
		return fmt.Sprintf("read the tickets of the list %s", m.List), err
	})
}
