// Package provider is the Terraform side of the provider: schemas, models and
// diagnostics. Talking to the server is left to publisher and mpclient.
package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/float64validator"
	"github.com/hashicorp/terraform-plugin-framework-validators/int64validator"
	"github.com/hashicorp/terraform-plugin-framework/action"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/validators"
)

// Address is the provider's source address.
const Address = "terraform.local/local/marketplace"

var (
	_ provider.ProviderWithFunctions     = (*marketplaceProvider)(nil)
	_ provider.ProviderWithListResources = (*marketplaceProvider)(nil)
	_ provider.ProviderWithActions       = (*marketplaceProvider)(nil)
)

type marketplaceProvider struct{ version string }

// NewServer returns the provider as Terraform talks to it.
func NewServer(version string) tfprotov6.ProviderServer {
	framework := providerserver.NewProtocol6(&marketplaceProvider{version: version})()
	return rowsattr.WithPacking(olderStateServer{framework.(rowsattr.FrameworkServer)})
}

func (p *marketplaceProvider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "marketplace", p.version
}

func (*marketplaceProvider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{
		newPublisherListResource,
		newListRowResource,
		newListTicketResource,
		newFeedUploadResource,
	}
}

func (*marketplaceProvider) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		newFeedsDataSource,
		newFeedDataSource,
		newKeysDataSource,
		newFeedItemsDataSource,
		newFeedItemDataSource,
		newCurveDataSource,
		newFormulaDataSource,
		newTimeseriesDataSource,
		newTimeseriesRangeDataSource,
		newTimeseriesChangesDataSource,
		newMetadataDataSource,
		newPublisherListDataSource,
		newPublisherListsDataSource,
		newListContentDataSource,
		newListHealthDataSource,
		newListTicketsDataSource,
		newAuditLogDataSource,
	}
}

func (*marketplaceProvider) Actions(context.Context) []func() action.Action {
	return []func() action.Action{newListTicketAction}
}

func (*marketplaceProvider) ListResources(context.Context) []func() list.ListResource {
	return []func() list.ListResource{newPublisherListQuery, newListRowQuery}
}

func (*marketplaceProvider) Functions(context.Context) []func() function.Function {
	return []func() function.Function{newDecodeListsFunction, newDecodeRowsFunction, newEncodeRowsFunction}
}

func (*marketplaceProvider) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	assumed := mpclient.AssumedRoutes()
	route := func(what string, fallback mpclient.Route, parse func(string) (mpclient.Route, error)) schema.Attribute {
		return schema.StringAttribute{
			MarkdownDescription: fmt.Sprintf("The route that %s. Default `%s`.", what, fallback),
			Optional:            true,
			Validators:          []validator.String{validators.ParsesWith("Invalid route", parse)},
		}
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages publisher lists in Morningstar's MarketPlace, and reads the rest of its API.",
		Attributes: map[string]schema.Attribute{
			"endpoint": schema.StringAttribute{
				MarkdownDescription: "The API's address, ending in `/lds`. It has no default, because the service has moved. Environment: `MARKETPLACE_ENDPOINT`.",
				Optional:            true,
			},
			"username": schema.StringAttribute{
				MarkdownDescription: "The e-mail address that you sign in with. Environment: `MARKETPLACE_USERNAME`. If neither is set, it comes from the entry for the endpoint's host in `$NETRC` or `~/.netrc`.",
				Optional:            true,
			},
			"password": schema.StringAttribute{
				MarkdownDescription: "The password that you sign in with. Environment: `MARKETPLACE_PASSWORD`. If neither is set, it comes from the same netrc entry as the username.",
				Optional:            true,
				Sensitive:           true,
			},
			"read_only": schema.BoolAttribute{
				MarkdownDescription: "Whether to refuse every request that would change something on the server. Plans and data sources still work, so use it for jobs that must never apply. Default `false`. Environment: `MARKETPLACE_READ_ONLY`.",
				Optional:            true,
			},
			"max_retries": schema.Int64Attribute{
				MarkdownDescription: fmt.Sprintf("How many times a request is tried again when the server is busy (status 429), fails (a status from 500 on) or breaks the connection. A write is sent again only after a read has shown that it did nothing. Default `%d`. Environment: `MARKETPLACE_MAX_RETRIES`.", mpclient.DefaultMaxRetries),
				Optional:            true,
				Validators:          []validator.Int64{int64validator.Between(0, mpclient.MostRetries)},
			},
			"request_timeout": schema.StringAttribute{
				MarkdownDescription: fmt.Sprintf("How long to wait for a server that has gone silent, as a duration such as `\"2m\"`. A download may take longer, as long as data keeps arriving. Default `\"%.0fs\"`. Environment: `MARKETPLACE_REQUEST_TIMEOUT`.", mpclient.DefaultRequestTimeout.Seconds()),
				Optional:            true,
				Validators:          []validator.String{validators.ParsesWith("Invalid duration", mpclient.ParseTimeout)},
			},
			"requests_per_second": schema.Float64Attribute{
				MarkdownDescription: fmt.Sprintf("The most requests to send in a second. Default `%d`. Environment: `MARKETPLACE_REQUESTS_PER_SECOND`.", mpclient.DefaultRequestsPerSecond),
				Optional:            true,
				Validators:          []validator.Float64{float64validator.Between(mpclient.LowestRate, mpclient.HighestRate)},
			},
			"ca_file": schema.StringAttribute{
				MarkdownDescription: "The path of a PEM file with certificates to trust in addition to the system's, such as those of your firm's proxy. Environment: `MARKETPLACE_CA_FILE`.",
				Optional:            true,
			},
			"allow_http": schema.BoolAttribute{
				MarkdownDescription: "Whether to allow an `http://` endpoint on another machine. The password then travels unencrypted. Default `false`.",
				Optional:            true,
			},
			"backup_dir": schema.StringAttribute{
				MarkdownDescription: "A folder in which a list is saved, once in an apply, before the first request that can take anything from it. " +
					"If the list cannot be saved, that request is not sent. `marketplace restore` puts a saved list back. " +
					"The folder is made if it is missing. By default, and with `\"\"`, nothing is saved. Environment: `MARKETPLACE_BACKUP_DIR`.",
				Optional: true,
			},
			"validate_on_plan": schema.BoolAttribute{
				MarkdownDescription: "Whether a plan asks the server if the feeds, keys and columns that it adds exist. Without that, a plan still reads the lists that it changes, and warns if what it creates exists. Default `true`.",
				Optional:            true,
			},
			"routes": schema.SingleNestedAttribute{
				MarkdownDescription: "The three requests that the API guide does not document. Set one if `marketplace probe` shows that your server differs from the default. Write it as `\"METHOD /path\"`, with a path below the endpoint in which `{list}` stands for the list's name and `{identity}` for the row's identity. Write `\"none\"` if the server has no such request.",
				Optional:            true,
				Attributes: map[string]schema.Attribute{
					"update_list": route("changes a list's settings", assumed.UpdateList, mpclient.ParseUpdateListRoute),
					"delete_list": route("deletes a list", assumed.DeleteList, mpclient.ParseDeleteListRoute),
					"delete_row":  route("deletes one row", assumed.DeleteRow, mpclient.ParseDeleteRowRoute),
				},
			},
		},
	}
}

func (p *marketplaceProvider) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	// Settings that come from another resource are unknown until the apply.
	data := &providerData{}
	if req.Config.Raw.IsFullyKnown() {
		var model providerModel
		if resp.Diagnostics.Append(req.Config.Get(ctx, &model)...); resp.Diagnostics.HasError() {
			return
		}
		config := model.clientConfig(&resp.Diagnostics)
		if data.refreshOnly = listsToRefresh(&resp.Diagnostics); resp.Diagnostics.HasError() {
			return
		}
		nameAccount(&resp.Diagnostics, config)
		config.UserAgent = fmt.Sprintf("terraform-provider-marketplace/%s Terraform/%s", p.version, req.TerraformVersion)
		config.Log = func(ctx context.Context, line string) { tflog.Debug(ctx, line) }
		data.connect(mpclient.New(config), model.backupDir())
		data.validateOnPlan = model.ValidateOnPlan.IsNull() || model.ValidateOnPlan.ValueBool()
	}
	resp.ResourceData, resp.DataSourceData, resp.ListResourceData, resp.ActionData = data, data, data, data
}
