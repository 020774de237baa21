package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
)

type listHealthDataSource struct{ dataSourceBase }

func newListHealthDataSource() datasource.DataSource {
	return &listHealthDataSource{dataSourceBase{name: "list_health"}}
}

func (*listHealthDataSource) Schema(context.Context, datasource.SchemaRequest, *datasource.SchemaResponse) {
}

func (*listHealthDataSource) Read(_ context.Context, _ datasource.ReadRequest, resp *datasource.ReadResponse) {
	resp.Diagnostics.AddError("marketplace_list_health is not built yet", "")
}
