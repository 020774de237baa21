package attrs

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/tfvalue"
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
func KeyRecords() map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"feed":    FeedInput(),
		"keys":    KeysInput(),
		"records": ComputedRecords("The answer's records, by the server's own field names, which the API guide does not give. A nested value is JSON."),
		"raw":     ComputedString("The answer, as served."),
	}
}

// Fill shows what fetch gives for the model's feed and keys.
func (m *KeyRecordsModel) Fill(ctx context.Context, fetch func(ctx context.Context, feed string, keys map[string]string) (mpclient.Records, error)) error {
	keys, _ := tfvalue.TextMapOf(m.Keys)
	result, err := fetch(ctx, m.Feed.ValueString(), keys)
	m.Records, m.Raw = tfvalue.RecordList(result.Records), types.StringValue(result.Text)
	return err
}
