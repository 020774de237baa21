package attrs

import (
	"github.com/hashicorp/terraform-plugin-framework-validators/listvalidator"
	"github.com/hashicorp/terraform-plugin-framework-validators/mapvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/validators"
)

// These end the description of an input that takes a time.
const (
	MomentValues = " A date or an ISO 8601 date-time, with or without an offset."
	DateValues   = " A date, as in `2024-03-31`."
)

// DelimiterValues describes what validators.Delimiter takes.
const DelimiterValues = "`comma`, `pipe`, `colon`, `space`, `tab` or one character."

// FeedInput is a feed's name.
func FeedInput() schema.Attribute { return RequiredString("The feed's name.", validators.FeedName()) }

// ListInput is a list's name.
func ListInput() schema.Attribute { return RequiredString("The list's name.", validators.ListName()) }

// ColumnsInput lists column names. The caller makes it required or optional.
func ColumnsInput(description string) schema.ListAttribute {
	return schema.ListAttribute{
		MarkdownDescription: description,
		ElementType:         types.StringType,
		Validators: []validator.List{
			listvalidator.SizeAtLeast(1), listvalidator.NoNullValues(), listvalidator.UniqueValues(), listvalidator.ValueStringsAre(validators.Column()),
		},
	}
}

// KeysInput is the keys attribute of the time series and metadata data sources.
func KeysInput() schema.Attribute {
	return schema.MapAttribute{
		MarkdownDescription: "Key name → a value, or several joined by commas. `marketplace_feed` gives the names.",
		ElementType:         types.StringType,
		Required:            true,
		Validators: append(validators.KeyNames(mpclient.CheckSeriesKeys),
			mapvalidator.SizeAtLeast(1), mapvalidator.ValueStringsAre(validators.NotBlank("USD"))),
	}
}
