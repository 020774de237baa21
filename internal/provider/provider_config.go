package provider

import (
	"context"
	"encoding/json"
	"os"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
	"terraform-provider-marketplace/internal/provider/wording"
)

type providerModel struct {
	Endpoint          types.String  `tfsdk:"endpoint"`
	Username          types.String  `tfsdk:"username"`
	Password          types.String  `tfsdk:"password"`
	ReadOnly          types.Bool    `tfsdk:"read_only"`
	MaxRetries        types.Int64   `tfsdk:"max_retries"`
	RequestTimeout    types.String  `tfsdk:"request_timeout"`
	RequestsPerSecond types.Float64 `tfsdk:"requests_per_second"`
	CAFile            types.String  `tfsdk:"ca_file"`
	AllowHTTP         types.Bool    `tfsdk:"allow_http"`
	BackupDir         types.String  `tfsdk:"backup_dir"`
	ValidateOnPlan    types.Bool    `tfsdk:"validate_on_plan"`
	Routes            *routesModel  `tfsdk:"routes"`
}

type routesModel struct {
	UpdateList types.String `tfsdk:"update_list"`
	DeleteList types.String `tfsdk:"delete_list"`
	DeleteRow  types.String `tfsdk:"delete_row"`
}

// clientConfig fills what the provider block leaves out from the environment.
func (m providerModel) clientConfig(diags *diag.Diagnostics) mpclient.Config {
	config, problems := signin.Settings{Block: m.connectionSettings(), AllowHTTP: m.AllowHTTP.ValueBool()}.Config()
	for _, problem := range problems {
		diags.AddAttributeError(path.Root(problem.Setting), problem.Summary, wording.Sentence(problem.Err))
	}
	if m.Routes != nil {
		// The validators have refused what does not parse, and null gives the default.
		config.Routes.UpdateList, _ = mpclient.ParseUpdateListRoute(m.Routes.UpdateList.ValueString())
		config.Routes.DeleteList, _ = mpclient.ParseDeleteListRoute(m.Routes.DeleteList.ValueString())
		config.Routes.DeleteRow, _ = mpclient.ParseDeleteRowRoute(m.Routes.DeleteRow.ValueString())
	}
	return config
}

func (m providerModel) backupDir() string {
	if m.BackupDir.IsNull() {
		return os.Getenv(backup.FolderVariable)
	}
	return m.BackupDir.ValueString()
}

// listsToRefresh returns nil for all lists.
func listsToRefresh(diags *diag.Diagnostics) (names []string) {
	if text := os.Getenv(contract.RefreshListsVariable); text != "" && (json.Unmarshal([]byte(text), &names) != nil || names == nil) {
		diags.AddError("Invalid "+contract.RefreshListsVariable, `It must be a JSON array of list names, as in ["desk_prices"]. Unset it to refresh every list.`)
	}
	return names
}

func nameAccount(diags *diag.Diagnostics, config mpclient.Config) {
	if contract.IsRunByCommand(os.Getenv) {
		diags.AddWarning(contract.AccountSummary(config.Endpoint.Host, config.Username), contract.NameAccountVariable+" asks for this notice.")
	}
}

// connectionSettings returns, as text, those that the block sets.
func (m providerModel) connectionSettings() map[string]string {
	settings := map[string]string{}
	for name, value := range map[string]attr.Value{
		"endpoint": m.Endpoint, "username": m.Username, "password": m.Password, "ca_file": m.CAFile, "read_only": m.ReadOnly,
		"max_retries": m.MaxRetries, "request_timeout": m.RequestTimeout, "requests_per_second": m.RequestsPerSecond,
	} {
		switch text, isText := value.(types.String); {
		case value.IsNull():
		case isText:
			settings[name] = text.ValueString()
		default:
			settings[name] = value.String()
		}
	}
	return settings
}

// failIfSignInRefused ends a resource's plan. A look-up that fails only warns,
// but with wrong credentials the apply would fail for certain. One error is
// enough to fail the whole plan.
func (d *providerData) failIfSignInRefused(ctx context.Context, diags *diag.Diagnostics) {
	if !d.connected() {
		return
	}
	if err := d.client.CheckSignIn(ctx); err != nil {
		*diags = diags.Errors() // the warnings are about the look-ups
		if !d.signInReported.Swap(true) {
			wording.AddError(diags, "sign in", err)
		}
	}
}
