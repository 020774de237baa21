package provider

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/drift"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/wording"
)

// providerData is what the resources and data sources of one plan, or of one
// apply, share.
type providerData struct {
	// client, lists and drift are nil while the provider's settings are unknown.
	client         *mpclient.Client
	lists          *publisher.Manager
	drift          *drift.Reporter
	validateOnPlan bool
	signInReported atomic.Bool
	// refreshOnly, unless it is nil, names the lists that are refreshed.
	refreshOnly []string

	owners ownership.Ledger
	// Terraform does not say whether a run plans or applies, but only a plan
	// refreshes, and only an apply writes. Until then, neither is set.
	planning, applying atomic.Bool
	turning            sync.Mutex
	// stored holds, by name, the lists that this run has found in state: the
	// plan of a replacement is not shown the list that it replaces.
	stored sync.Map
	// importing holds the names of the lists that this run imports.
	importing sync.Map
}

// forgetEarlierApply is for a refresh or a planned destroy. After an apply these start
// another plan, as a newer "terraform test" uses one process for all its runs. Only a
// deposed object's destroy is planned within an apply, whose plan was checked already.
func (d *providerData) forgetEarlierApply() {
	d.turning.Lock()
	defer d.turning.Unlock()
	if d.applying.Swap(false) {
		d.owners.Clear()
		d.stored.Clear()
		d.importing.Clear()
	}
}

func (d *providerData) storeList(list *publisherListModel) {
	d.stored.Store(list.Name.ValueString(), list)
}

func (d *providerData) storedList(name string) *publisherListModel {
	stored, _ := d.stored.Load(name)
	list, _ := stored.(*publisherListModel)
	return list
}

func (d *providerData) connect(client *mpclient.Client, backupDir string) {
	d.client, d.lists, d.drift = client, publisher.NewManager(client), drift.NewReporter(client)
	d.lists.SaveBackup = backup.BeforeWrites(client, backupDir)
}

func (d *providerData) connected() bool { return d != nil && d.client != nil }

// requireConnection reports whether the server can be asked, and is an error if not.
func (d *providerData) requireConnection(diags *diag.Diagnostics) bool {
	if !d.connected() {
		diags.AddError("The provider's settings are not known yet",
			"This needs the server, but the provider block uses a value that is not known yet. "+
				"First apply the resource that the value comes from, with -target. For a data source, you can name that resource in depends_on instead.")
	}
	return d.connected()
}

// beginRefresh reports whether the server can be asked, and warns if not.
func (d *providerData) beginRefresh(diags *diag.Diagnostics) bool {
	if !d.connected() {
		diags.AddWarning(contract.NotRefreshedSummary,
			"The provider block uses a value that is known only after apply, so this plan rests on the stored state "+
				"and cannot show edits made elsewhere. Plan again after the apply.")
		return false
	}
	d.forgetEarlierApply()
	d.planning.Store(true)
	return true
}

// skipsRefresh reports whether the list's resources are to keep their stored state.
func (d *providerData) skipsRefresh(list string) bool {
	return d.refreshOnly != nil && !slices.Contains(d.refreshOnly, list)
}

// beginApply is requireConnection for a resource that writes to a list.
func (d *providerData) beginApply(diags *diag.Diagnostics) bool {
	if !d.requireConnection(diags) {
		return false
	}
	d.applying.Store(true)
	return true
}

// warnOfRepeats ends each operation that writes to a list.
func (d *providerData) warnOfRepeats(diags *diag.Diagnostics, list string) {
	wording.WarnRepeated(diags, list, d.lists.TakeRepeated(list))
}

// currentList reads a list for a data source or a job. A plan shares one read. In
// an apply, another alias of the provider may have written since the last.
func (d *providerData) currentList(ctx context.Context, name string) (*publisher.Snapshot, error) {
	if d.planning.Load() {
		return d.lists.Read(ctx, name)
	}
	return d.lists.ReadAfresh(ctx, name)
}

// warnIfExists tells a plan ahead that its apply cannot create the subject. exists
// may give mpclient.ErrListMissing for no.
func (d *providerData) warnIfExists(diags *diag.Diagnostics, subject ownership.Subject, exists func() (bool, error)) {
	// An apply plans each change again, and is about to find out by itself.
	if !d.connected() || d.applying.Load() || diags.HasError() {
		return
	}
	switch found, err := exists(); {
	case errors.Is(err, mpclient.ErrListMissing):
	case err != nil:
		diags.AddWarning("The plan could not check whether a list or row exists already", wording.Paragraphs(
			"The plan goes on. The apply checks again, and fails if it exists.", wording.Explain(err)))
	case found:
		ownership.WarnExists(diags, subject)
	}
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
