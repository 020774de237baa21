package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/action"
	"github.com/hashicorp/terraform-plugin-framework/action/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/job"
	"terraform-provider-marketplace/internal/provider/validators"
)

const invokeByAddress = "run the action by its address:\n\n" +
	"  terraform apply -refresh=false -invoke=action.marketplace_list_ticket.<name>\n\n" +
	"Without -refresh=false, edits made elsewhere enter the state, and the next marketplace apply undoes them."

type listTicketAction struct{ *providerData }

var _ action.ActionWithConfigure = (*listTicketAction)(nil)

func newListTicketAction() action.Action { return &listTicketAction{} }

func (*listTicketAction) Metadata(_ context.Context, req action.MetadataRequest, resp *action.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_list_ticket"
}

func (a *listTicketAction) Configure(_ context.Context, req action.ConfigureRequest, _ *action.ConfigureResponse) {
	a.providerData, _ = req.ProviderData.(*providerData) // nil during validation
}

func (*listTicketAction) Schema(ctx context.Context, _ action.SchemaRequest, resp *action.SchemaResponse) {
	inputs := job.ActionInputs(listTicketInputAttributes(ctx))
	inputs["output_path"] = schema.StringAttribute{
		MarkdownDescription: "A file to save the output in, each time that the action runs. " + attrs.OutputPathRules +
			" Without it, read the output with `marketplace_list_content` and the ticket's id, which the action prints.",
		Optional:   true,
		Validators: []validator.String{validators.OutputPath()},
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Runs a list over a past period, as a job that the API calls a ticket, and waits until it is done. " +
			"If the list is running another ticket, it waits for that first. It reports its progress and keeps no state, and `read_only` refuses it.\n\n" +
			"Actions need Terraform 1.14 or later. With an older Terraform or with OpenTofu, or to use the ticket's id in a configuration, " +
			"use the resource of the same name.",
		Attributes: inputs,
	}
}

func (a *listTicketAction) Invoke(ctx context.Context, req action.InvokeRequest, resp *action.InvokeResponse) {
	diags := &resp.Diagnostics
	var inputs listTicketInputs
	if diags.Append(req.Config.Get(ctx, &inputs)...); diags.HasError() || !a.requireConnection(diags) {
		return
	}
	progress := job.ShowProgress(resp.SendProgress)
	ticket := a.runTicket(ctx, diags, inputs, invokeByAddress, progress)
	switch {
	case diags.HasError():
		// The change that triggered the action is in state by now.
		diags.AddWarning("A plain apply may not run this action again",
			"An action runs only with the change that triggers it. If that change has been made, "+invokeByAddress)
	case ticket.output != nil:
		progress(fmt.Sprintf("The output of the ticket %s is in %s (%d bytes, SHA-256 %s)", ticket.ID, inputs.OutputPath, ticket.output.Size, ticket.output.SHA256))
	default:
		progress(fmt.Sprintf("The output of the ticket %s is ready on the server", ticket.ID))
	}
}
