package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"

	"terraform-provider-marketplace/internal/provider/wording"
)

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
