package validators

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework-validators/mapvalidator"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
)

// KeyNames is for a map whose names become query parameters.
func KeyNames(check func(map[string]string) error) []validator.Map {
	return []validator.Map{keyNamesCheck(check), mapvalidator.KeysAre(NotBlank("Currency")), mapvalidator.NoNullValues()}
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
