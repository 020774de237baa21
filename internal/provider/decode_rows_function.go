package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"

	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/sheet"
)

type decodeRowsFunction struct{}

func newDecodeRowsFunction() function.Function { return decodeRowsFunction{} }

func (decodeRowsFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "decode_rows"
}

func (decodeRowsFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Turns a spreadsheet into the rows of a publisher list.",
		MarkdownDescription: "Reads a CSV, TSV or xlsx file with the headers `feed`, `columns`, and `key` or `pattern` or both, " +
			"and returns a value for the `rows` of `marketplace_publisher_list`. Lines for one series merge their columns. " +
			"A feed without keys, or without patterns, has null there. A line that is wrong or ambiguous is an error, and so is " +
			"a sheet without rows, which would empty the list. See [Rows from a spreadsheet](../guides/spreadsheets.md).",
		Parameters: []function.Parameter{function.StringParameter{
			Name:                "content",
			MarkdownDescription: "The file, from `filebase64(…)`. `file(…)` works too, for UTF-8 text only.",
		}},
		Return: function.MapReturn{ElementType: rowsattr.FeedType},
	}
}

func (decodeRowsFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var content string
	if resp.Error = req.Arguments.Get(ctx, &content); resp.Error != nil {
		return
	}
	feeds, err := sheet.DecodeString(content)
	if err != nil {
		resp.Error = function.NewArgumentFuncError(0, err.Error())
		return
	}
	rows := make(rowsattr.Written, len(feeds))
	for name, feed := range feeds {
		rows[name] = map[series.Kind]map[string]string{series.Keyed: feed.Keys, series.Pattern: feed.Patterns}
	}
	// Result.Set would validate each entry again, by reflection.
	resp.Result = function.NewResultData(rows.Value())
}
