package provider

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/signin"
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
	config := mpclient.Config{
		ReadOnly:          setting(diags, "read_only", m.ReadOnly, false, parseSwitch),
		MaxRetries:        setting(diags, "max_retries", m.MaxRetries, mpclient.DefaultMaxRetries, mpclient.ParseRetries),
		RequestTimeout:    setting(diags, "request_timeout", m.RequestTimeout, mpclient.DefaultRequestTimeout, mpclient.ParseTimeout),
		RequestsPerSecond: setting(diags, "requests_per_second", m.RequestsPerSecond, mpclient.DefaultRequestsPerSecond, mpclient.ParseRate),
		Transport:         mpclient.NewTransport(setting(diags, "ca_file", m.CAFile, nil, signin.ReadCertificates)),
	}
	if m.Routes != nil {
		// The validators have refused what does not parse, and null gives the default.
		config.Routes.UpdateList, _ = mpclient.ParseUpdateListRoute(m.Routes.UpdateList.ValueString())
		config.Routes.DeleteList, _ = mpclient.ParseDeleteListRoute(m.Routes.DeleteList.ValueString())
		config.Routes.DeleteRow, _ = mpclient.ParseDeleteRowRoute(m.Routes.DeleteRow.ValueString())
	}

	endpoint, source := settingText("endpoint", m.Endpoint)
	if strings.TrimSpace(endpoint) == "" {
		diags.AddAttributeError(path.Root("endpoint"), "Missing endpoint",
			"Set endpoint in the provider block, or MARKETPLACE_ENDPOINT. There is no default, because the service has moved: "+
				"the API guide gives https://mp.morningstarcommodity.com/lds, and public clients now use https://data.zema.global/lds.")
		return config
	}
	var err error
	if config.Endpoint, err = mpclient.ParseEndpoint(endpoint, m.AllowHTTP.ValueBool()); err != nil {
		diags.AddAttributeError(path.Root("endpoint"), "Invalid "+source, wording.Sentence(err))
		return config
	}
	config.Username, config.Password = m.credentials(diags, config.Endpoint.Hostname())
	return config
}

func (m providerModel) credentials(diags *diag.Diagnostics, host string) (username, password string) {
	username, _ = settingText("username", m.Username)
	password, _ = settingText("password", m.Password)
	username, password, err := signin.Credentials(host, username, password)
	if err != nil {
		diags.AddAttributeError(path.Root("password"), "Cannot read the netrc file",
			wording.Sentence(err)+" Mend the file, or set MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD.")
		return "", ""
	}
	for _, given := range [][2]string{{"username", username}, {"password", password}} {
		if name := given[0]; given[1] == "" {
			diags.AddAttributeError(path.Root(name), "Missing "+name, fmt.Sprintf(
				`Set %s or the provider's %s, or add the line "machine %s login <e-mail address> password <password>" to ~/.netrc.`,
				variableOf(name), name, host))
		}
	}
	return username, password
}

func variableOf(attribute string) string { return "MARKETPLACE_" + strings.ToUpper(attribute) }

// settingText returns an attribute, or else its environment variable, and the
// name of the one that it took.
func settingText(name string, value attr.Value) (text, source string) {
	if value.IsNull() {
		return os.Getenv(variableOf(name)), variableOf(name)
	}
	if s, ok := value.(types.String); ok {
		return s.ValueString(), name
	}
	return value.String(), name
}

func setting[T any](diags *diag.Diagnostics, name string, value attr.Value, fallback T, parse func(string) (T, error)) T {
	text, source := settingText(name, value)
	if text = strings.TrimSpace(text); text == "" {
		return fallback
	}
	parsed, err := parse(text)
	if err != nil {
		diags.AddAttributeError(path.Root(name), "Invalid "+source, wording.Sentence(err))
	}
	return parsed
}

func parseSwitch(text string) (bool, error) {
	on, err := strconv.ParseBool(strings.ToLower(text))
	if err != nil {
		return false, fmt.Errorf("%q is no boolean: write true or false", text)
	}
	return on, nil
}
