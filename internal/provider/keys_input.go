package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework-validators/mapvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
)

// keysInput is the keys attribute of the time series and metadata data sources.
func keysInput() schema.Attribute {
	return schema.MapAttribute{
		MarkdownDescription: "Key name → a value, or several joined by commas. `marketplace_feed` gives the names.",
		ElementType:         types.StringType,
		Required:            true,
		Validators: append(validKeyNames(mpclient.CheckSeriesKeys),
			mapvalidator.SizeAtLeast(1), mapvalidator.ValueStringsAre(notBlank("USD"))),
	}
}

// validKeyNames is for a map whose names become query parameters.
func validKeyNames(check func(map[string]string) error) []validator.Map {
	return []validator.Map{keyNamesCheck(check), mapvalidator.KeysAre(notBlank("Currency")), mapvalidator.NoNullValues()}
}

type keyNamesCheck func(map[string]string) error

func (keyNamesCheck) Description(context.Context) string {
	return "no key may have the name of a query parameter"
}

func (c keyNamesCheck) MarkdownDescription(ctx context.Context) string { return c.Description(ctx) }

func (c keyNamesCheck) ValidateMap(_ context.Context, req validator.MapRequest, resp *validator.MapResponse) {
	keys, _ := tfvalue.TextMapOf(req.ConfigValue) // the names are known even where values are not
	if err := c(keys); err != nil {
		resp.Diagnostics.AddAttributeError(req.Path, "Invalid key name", wording.Sentence(err))
	}
}
