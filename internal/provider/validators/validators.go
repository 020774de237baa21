// Package validators checks single attributes of a configuration.
package validators

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework-validators/int64validator"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-marketplace/internal/mpclient"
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

// CheckedBy refuses what check refuses.
func CheckedBy(summary string, check func(string) error) validator.String {
	return stringCheck{summary, check}
}

// ParsesWith refuses what parse refuses.
func ParsesWith[T any](summary string, parse func(string) (T, error)) validator.String {
	return stringCheck{summary, func(text string) error {
		_, err := parse(text)
		return err
	}}
}

// ListName refuses a name that cannot stand in a URL of the API.
func ListName() validator.String {
	return CheckedBy("Invalid list name", series.CheckListName)
}

// FeedName refuses a name that cannot stand in a URL or in an id.
func FeedName() validator.String {
	return CheckedBy("Invalid feed name", series.CheckFeedName)
}

// NotBlank refuses blank text, and offers the example.
func NotBlank(example string) validator.String {
	return stringCheck{"Blank value", func(text string) error {
		if series.IsBlank(text) {
			return fmt.Errorf("this cannot be blank: write a value such as %q", example)
		}
		return nil
	}}
}

// Column is for one element of a collection of column names.
func Column() validator.String {
	return stringCheck{"Invalid column", func(text string) error {
		if series.IsBlank(text) || strings.Contains(text, ",") {
			return fmt.Errorf(`%q is not the name of one column: write each on its own, as in ["Open", "High"]`, text)
		}
		return nil
	}}
}

// Count keeps a number within the server's integers.
func Count(least int64) validator.Int64 { return int64validator.Between(least, math.MaxInt32) }

// Delimiter takes a delimiter's name, or one character.
func Delimiter() validator.String {
	return ParsesWith("Invalid delimiter", mpclient.ParseDelimiter)
}

// OutputPath refuses a path that names no file.
func OutputPath() validator.String {
	return stringCheck{"Invalid output path", func(text string) error {
		if base := filepath.Base(text); strings.TrimSpace(text) == "" || os.IsPathSeparator(text[len(text)-1]) || base == "." || base == ".." {
			return fmt.Errorf(`%q names no file: end it with a file's name, as in "out/prices.csv"`, text)
		}
		return nil
	}}
}
