package provider

import (
	"github.com/hashicorp/terraform-plugin-framework-validators/mapvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/validators"
)

// keysInput is the keys attribute of the time series and metadata data sources.
func keysInput() schema.Attribute {
	return schema.MapAttribute{
		MarkdownDescription: "Key name → a value, or several joined by commas. `marketplace_feed` gives the names.",
		ElementType:         types.StringType,
		Required:            true,
		Validators: append(validators.KeyNames(mpclient.CheckSeriesKeys),
			mapvalidator.SizeAtLeast(1), mapvalidator.ValueStringsAre(validators.NotBlank("USD"))),
	}
}
