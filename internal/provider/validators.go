package provider

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

// stringCheck validates a known string with a function whose error says what to
// write instead.
type stringCheck struct {
	summary string
	check   func(string) error
}

func (c stringCheck) Description(context.Context) string         { return c.summary }
func (c stringCheck) MarkdownDescription(context.Context) string { return c.summary }

func (c stringCheck) ValidateString(_ context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	if !tfvalue.IsKnown(req.ConfigValue) {
		return
	}
	if err := c.check(req.ConfigValue.ValueString()); err != nil {
		resp.Diagnostics.AddAttributeError(req.Path, c.summary, wording.Sentence(err))
	}
}

// validBy refuses what check refuses.
func validBy(summary string, check func(string) error) validator.String {
	return stringCheck{summary, check}
}

func parsesWith[T any](summary string, parse func(string) (T, error)) validator.String {
	return stringCheck{summary, func(text string) error {
		_, err := parse(text)
		return err
	}}
}

func validListName() validator.String {
	return validBy("Invalid list name", series.CheckListName)
}

func validFeedName() validator.String {
	return validBy("Invalid feed name", series.CheckFeedName)
}

func notBlank(example string) validator.String {
	return stringCheck{"Blank value", func(text string) error {
		if strings.TrimSpace(text) == "" {
			return fmt.Errorf("this cannot be blank: write a value such as %q", example)
		}
		return nil
	}}
}

// validColumn is for one element of a collection of column names.
func validColumn() validator.String {
	return stringCheck{"Invalid column", func(text string) error {
		if strings.TrimSpace(text) == "" || strings.Contains(text, ",") {
			return fmt.Errorf(`%q is not the name of one column: write each on its own, as in ["Open", "High"]`, text)
		}
		return nil
	}}
}
