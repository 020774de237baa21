package provider

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/publisher"
)

// providerData is what the resources and data sources of one plan, or of one
// apply, share.
type providerData struct {
	// client and lists are nil while the provider's settings are unknown.
	client         *mpclient.Client
	lists          *publisher.Manager
	claims         *ownership.Claims
	validateOnPlan bool
	// stored holds, by name, the lists that this run has found in state: the
	// plan of a replacement is not shown the list that it replaces.
	stored sync.Map
}

func (d *providerData) storeList(list *publisherListModel) {
	d.stored.Store(list.Name.ValueString(), list)
}

func (d *providerData) storedList(name string) *publisherListModel {
	stored, _ := d.stored.Load(name)
	list, _ := stored.(*publisherListModel)
	return list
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

// readModel is the Read of every data source: fill adds the outputs to the
// configuration's model. Terraform validates again once all values are known, so
// fill can rely on the validators.
func readModel[M any](ctx context.Context, data *providerData, req datasource.ReadRequest, resp *datasource.ReadResponse, fill func(*M) (doing string, err error)) {
	var model M
	if resp.Diagnostics.Append(req.Config.Get(ctx, &model)...); resp.Diagnostics.HasError() || !data.requireConnection(&resp.Diagnostics) {
		return
	}
	if doing, err := fill(&model); err != nil {
		wording.AddError(&resp.Diagnostics, doing, err)
		return
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, &model)...)
}

const (
	driftLookBack   = 30 // days
	driftEntries    = 5
	driftAuditLimit = 15 * time.Second
)

// reportDrift quotes the list's latest audit-log entries, once in a run. The log
// is a courtesy: if it cannot be had, the plan goes on without a word.
func (d *providerData) reportDrift(ctx context.Context, diags *diag.Diagnostics, list string) {
	if d.claims.Make(ownership.DriftReported, ownership.DriftReported, list, "") {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, driftAuditLimit)
	defer cancel()

	from, to := mpclient.AuditDays(time.Now(), driftLookBack)
	log, err := d.client.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to, List: list, Limit: driftEntries})
	if err != nil || len(log.Entries) == 0 {
		return
	}
	diags.AddWarning(fmt.Sprintf("The list %q was changed outside Terraform", list), wording.Paragraphs(
		"Its latest entries in the audit log, newest first:",
		wording.Bullets(log.Entries, driftEntries, mpclient.AuditEntry.String),
		"To keep the change, put it in the configuration. To undo it, apply."))
}
