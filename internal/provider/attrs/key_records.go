package attrs

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
)

// KeyRecordsModel is shared by the data sources whose routes the API guide gives
// without their fields.
type KeyRecordsModel struct {
	Feed types.String `tfsdk:"feed"`
	Keys types.Map    `tfsdk:"keys"`

	Records types.List   `tfsdk:"records"`
	Raw     types.String `tfsdk:"raw"`
}

// KeyRecords is the schema of KeyRecordsModel.
func KeyRecords(checkKeys func(map[string]string) error) map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"feed": FeedInput(),
		"keys": KeysInput(checkKeys),
		"records": ComputedRecords("The records of the server's answer, each a map from field name to value. " +
			"The API guide does not say which fields there are, so look at `raw` to see yours. A value that has parts of its own is given as JSON."),
		"raw": ComputedString("The server's answer, unchanged."),
	}
}

// Fill shows what fetch gives for the model's feed and keys.
func (m *KeyRecordsModel) Fill(ctx context.Context, diags *diag.Diagnostics, fetch func(ctx context.Context, feed string, keys map[string]string) (mpclient.Records, error)) error {
	keys, _ := tfvalue.TextMapOf(m.Keys)
	result, err := fetch(ctx, m.Feed.ValueString(), keys)
	m.Records, m.Raw = tfvalue.RecordList(result.Records), types.StringValue(result.Text)
	wording.WarnLeftOut(diags, result.LeftOut, "The attribute raw holds the whole answer.")
	return err
}
