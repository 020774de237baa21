package attrs

import (
	"github.com/hashicorp/terraform-plugin-framework-validators/listvalidator"
	"github.com/hashicorp/terraform-plugin-framework-validators/mapvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/validators"
)

// These end the description of an input that takes a time.
const (
	MomentValues = " Write a date such as `2024-03-31`, or a time such as `2024-03-31T17:00:00+02:00`. If a time has no offset, the server chooses its time zone."
	DateValues   = " Write a date such as `2024-03-31`, without a time."
)

// DelimiterValues describes what validators.Delimiter takes.
const DelimiterValues = "Write `comma`, `pipe`, `colon`, `space`, `tab` or a single character."

// SensitiveKeys ends the description of an input that messages quote.
const SensitiveKeys = "Warnings and errors may quote these values, even ones that Terraform treats as sensitive."

// FeedInput is a feed's name.
func FeedInput() schema.Attribute {
	return RequiredString("The name of the feed, such as `ECB_EuroFxRef`.", validators.FeedName())
}

// ListInput is a list's name.
func ListInput() schema.Attribute {
	return RequiredString("The name of the publisher list.", validators.ListName())
}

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
// check refuses the names that the route has for parameters of its own.
func KeysInput(check func(map[string]string) error) schema.Attribute {
	return schema.MapAttribute{
		MarkdownDescription: "The keys to read, as a map from each key name to its value, such as `{ Currency = \"USD\" }`. " +
			"Join several values with commas to read them all. Letter case is ignored, and `marketplace_feed` gives a feed's key names. " + SensitiveKeys,
		ElementType: types.StringType,
		Required:    true,
		Validators: append(validators.KeyNames(check),
			mapvalidator.SizeAtLeast(1), mapvalidator.ValueStringsAre(validators.NotBlank("USD"))),
	}
}
