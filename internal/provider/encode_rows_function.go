package provider

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/series"
)

type encodeRowsFunction struct{}

func newEncodeRowsFunction() function.Function { return encodeRowsFunction{} }

func (encodeRowsFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "encode_rows"
}

func (encodeRowsFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Turns the rows of a publisher list into a CSV file.",
		MarkdownDescription: "Returns the text of a sheet with the headers `feed`, `key`, `pattern` and `columns`, and one line for each series. " +
			"It is the sheet that `marketplace adopt` writes, and `decode_rows` reads it as the same rows. " +
			"A value that a spreadsheet would run or retype, such as `@CL9Z` or `00123`, is written as `=\"…\"`. " +
			"It is an error if there are no rows, or if a series would not come back as it is, as with a key that ends in a space. " +
			"See [Rows from a spreadsheet](../guides/spreadsheets.md).",
		// A parameter of the type of rows would demand both keys and patterns in every feed.
		Parameters: []function.Parameter{function.DynamicParameter{
			Name:                "rows",
			MarkdownDescription: "A value such as the `rows` of `marketplace_publisher_list`: for each feed, `keys` or `patterns` or both.",
		}},
		Return: function.StringReturn{},
	}
}

func (encodeRowsFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var argument types.Dynamic
	if resp.Error = req.Arguments.Get(ctx, &argument); resp.Error != nil {
		return
	}
	rows, err := sheetRowsOf(argument)
	var text []byte
	if err == nil {
		text, err = sheet.Encode(rows)
	}
	if err != nil {
		resp.Error = sheetError(err)
		return
	}
	resp.Error = resp.Result.Set(ctx, string(text))
}

// sheetRowsOf refuses what it does not know, since a misspelled name would drop rows.
func sheetRowsOf(value attr.Value) (sheet.Rows, error) {
	feeds, ok := membersOf(value)
	if !ok {
		return nil, errors.New(`it must be a map of feeds, as in { ECB_EuroFxRef = { keys = { AUD = "Rate" } } }`)
	}
	rows := sheet.Rows{}
	for _, name := range slices.Sorted(maps.Keys(feeds)) {
		kinds, ok := membersOf(feeds[name])
		if !ok {
			return nil, fmt.Errorf(`the feed %q must be an object, as in { keys = { AUD = "Rate" } }`, name)
		}
		texts := map[series.Kind]map[string]string{}
		for _, member := range slices.Sorted(maps.Keys(kinds)) {
			kind := series.Kind(member)
			if kind != series.Keyed && kind != series.Pattern {
				return nil, fmt.Errorf("the feed %q has %q, but a feed has only keys and patterns", name, member)
			}
			if texts[kind], ok = stringMembersOf(kinds[member]); !ok {
				return nil, fmt.Errorf(`the %s of the feed %q must each have their columns in one string, as in { NG5F = "Open,High" }`, kind, name)
			}
		}
		rows[name] = sheet.Feed{Keys: texts[series.Keyed], Patterns: texts[series.Pattern]}
	}
	return rows, nil
}

// membersOf takes a map or an object, as HCL's braces can make either. Null has no members.
func membersOf(value attr.Value) (map[string]attr.Value, bool) {
	if value.IsNull() {
		return nil, true
	}
	switch value := value.(type) {
	case types.Dynamic:
		return membersOf(value.UnderlyingValue())
	case types.Map:
		return value.Elements(), true
	case types.Object:
		return value.Attributes(), true
	}
	return nil, false
}

func stringMembersOf(value attr.Value) (map[string]string, bool) {
	members, ok := membersOf(value)
	texts := make(map[string]string, len(members))
	for name, member := range members {
		text, isString := member.(types.String)
		texts[name], ok = text.ValueString(), ok && isString
	}
	return texts, ok
}
