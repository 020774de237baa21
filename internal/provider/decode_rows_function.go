package provider

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/function"

	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/series"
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
			"and returns a value for the `rows` of `marketplace_publisher_list`. If several lines name the same key or pattern, their columns are merged. " +
			"In the result, `keys` or `patterns` is null for a feed that has none.\n\n" +
			"A line that is wrong or unclear is an error. So are rows on another tab or beside the table, which would otherwise be missed, " +
			"and a sheet without rows, which would empty the list. See [Rows from a spreadsheet](../guides/spreadsheets.md).",
		Parameters: []function.Parameter{function.StringParameter{
			Name:                "content",
			MarkdownDescription: "The file, from `filebase64(…)`. `file(…)` works too, for UTF-8 text only.",
		}},
		VariadicParameter: function.StringParameter{
			Name: "tab",
			MarkdownDescription: "Optional, and at most one: the name of the workbook's tab to read. The other tabs are then left out, whatever they hold. " +
				"Without it, or with `\"\"`, exactly one tab must hold rows.",
		},
		Return: function.MapReturn{ElementType: rowsattr.FeedType},
	}
}

func (decodeRowsFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var (
		content, tab string
		tabs         []string
	)
	if resp.Error = req.Arguments.Get(ctx, &content, &tabs); resp.Error != nil {
		return
	}
	if len(tabs) > 1 {
		resp.Error = function.NewFuncError("only one tab can be named; put the rows of a list on one tab")
		return
	}
	if len(tabs) == 1 {
		tab = tabs[0]
	}
	feeds, err := sheet.DecodeString(content, tab)
	if err != nil {
		resp.Error = sheetError(err)
		return
	}
	rows := make(rowsattr.Written, len(feeds))
	for name, feed := range feeds {
		rows[name] = map[series.Kind]map[string]string{series.Keyed: feed.Keys, series.Pattern: feed.Patterns}
	}
	// Result.Set would validate each entry again, by reflection.
	resp.Result = function.NewResultData(rows.Value())
}

// sheetError gives each problem a paragraph, as they run together once Terraform has wrapped them.
func sheetError(err error) *function.FuncError {
	return function.NewArgumentFuncError(0, strings.ReplaceAll(err.Error(), "\n", ".\n\n"))
}
