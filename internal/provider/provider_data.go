package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/publisher"
)

// providerData is what the resources and data sources of one plan, or of one
// apply, share.
type providerData struct {
	// client and lists are nil while the provider's settings are unknown.
	client         *mpclient.Client
	lists          *publisher.Manager
	claims         *claims
	validateOnPlan bool
}

func (d *providerData) connect(client *mpclient.Client) {
	d.client, d.lists = client, publisher.NewManager(client)
}

func (d *providerData) connected() bool { return d != nil && d.client != nil }

// requireConnection reports whether the server can be asked, and is an error if not.
func (d *providerData) requireConnection(diags *diag.Diagnostics) bool {
	if !d.connected() {
		diags.AddError("The provider's settings are not known yet",
			"This needs the server, but the provider block uses a value that is not known yet. "+
				"Apply what that value comes from first, with -target, or give a data source a depends_on that names it.")
	}
	return d.connected()
}

// canRefresh reports whether the server can be asked, and warns if not.
func (d *providerData) canRefresh(diags *diag.Diagnostics) bool {
	if !d.connected() {
		diags.AddWarning("Not refreshed",
			"The provider block uses a value that is known only after apply, so this plan rests on the stored state "+
				"and cannot show edits made elsewhere. Plan again after the apply.")
	}
	return d.connected()
}

// resourceBase gives a resource its name and the provider's data.
type resourceBase struct {
	*providerData
	// name comes after "marketplace_".
	name string
}

func (b *resourceBase) Metadata(_ context.Context, req resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_" + b.name
}

func (b *resourceBase) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	b.providerData, _ = req.ProviderData.(*providerData) // nil during validation
}

// dataSourceBase gives a data source its name and the provider's data.
type dataSourceBase struct {
	*providerData
	// name comes after "marketplace_".
	name string
}

func (b *dataSourceBase) Metadata(_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_" + b.name
}

func (b *dataSourceBase) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	b.providerData, _ = req.ProviderData.(*providerData) // nil during validation
}
