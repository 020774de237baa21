package provider

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/job"
	"terraform-provider-marketplace/internal/provider/wording"
)

// listTicketInputs are those that the resource and the action share.
type listTicketInputs struct {
	attrs.ContentFilterModel
	List       types.String   `tfsdk:"list"`
	LastValue  types.Bool     `tfsdk:"last_value"`
	OutputPath types.String   `tfsdk:"output_path"`
	Timeouts   timeouts.Value `tfsdk:"timeouts"`
}

// finishedTicket has an output only if that was saved to a file.
type finishedTicket struct {
	mpclient.Ticket
	output *mpclient.Digest
}

// runTicket reports its failure in diags. rerun says how to run a new job.
func (d *providerData) runTicket(ctx context.Context, diags *diag.Diagnostics, in listTicketInputs, rerun string, progress func(string)) finishedTicket {
	ctx, cancel := job.Context(ctx, in.Timeouts, diags)
	defer cancel()
	fail := func(err error) finishedTicket {
		wording.AddError(diags, fmt.Sprintf("run a ticket of the list %s", in.List), err)
		return finishedTicket{}
	}

	list, err := d.currentList(ctx, in.List.ValueString())
	if err != nil {
		return fail(err)
	}
	// An action's schema cannot give a default.
	order := mpclient.TicketOrder{ContentFilter: in.Filter(), LastValue: in.LastValue.IsNull() || in.LastValue.ValueBool()}
	ticket, err := d.client.RunTicket(ctx, list.Name, order, progress)
	if err != nil {
		return fail(err)
	}
	if ticket.Doubt != "" {
		diags.AddWarning(fmt.Sprintf("The ticket %s is very likely this run's, but that is not proved", ticket.ID), wording.Paragraphs(
			"A ticket does not say who submitted it. This one was chosen because "+ticket.Doubt+".",
			"If someone else may have run the list at the same time, check the dates in its output. To run a new job, "+rerun))
	}
	if in.OutputPath.IsNull() {
		return finishedTicket{Ticket: ticket.Ticket}
	}

	output, err := d.client.SaveContent(ctx, list.List, mpclient.ContentQuery{TicketID: ticket.ID}, in.OutputPath.ValueString())
	if err != nil {
		return fail(fmt.Errorf("the ticket %s is done, but its download failed: %w", ticket.ID, cmp.Or(context.Cause(ctx), err)))
	}
	return finishedTicket{ticket.Ticket, &output}
}
