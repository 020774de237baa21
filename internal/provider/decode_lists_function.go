package provider

import (
	"context"
	"encoding/base64"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/formats/manifest"
)

type decodeListsFunction struct{}

func newDecodeListsFunction() function.Function { return decodeListsFunction{} }

type decodedList struct {
	Description  *string `tfsdk:"description"`
	Format       *string `tfsdk:"format"`
	Delimiter    *string `tfsdk:"delimiter"`
	Header       *bool   `tfsdk:"header"`
	DateFormat   *string `tfsdk:"date_format"`
	NumberFormat *string `tfsdk:"number_format"`

	Imported bool    `tfsdk:"imported"`
	Rows     string  `tfsdk:"rows"`
	File     *string `tfsdk:"file"`
	Tab      string  `tfsdk:"tab"`

	MaxRemovedRows     *int `tfsdk:"max_removed_rows"`
	DeletionProtection bool `tfsdk:"deletion_protection"`
}

var decodedListType = types.ObjectType{AttrTypes: map[string]attr.Type{
	"description": types.StringType, "format": types.StringType, "delimiter": types.StringType, "header": types.BoolType,
	"date_format": types.StringType, "number_format": types.StringType,
	"imported": types.BoolType, "rows": types.StringType, "file": types.StringType, "tab": types.StringType,
	"max_removed_rows": types.Int64Type, "deletion_protection": types.BoolType,
}}

func (decodeListsFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "decode_lists"
}

func (decodeListsFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Turns lists.yaml and a folder of sheets into a map of lists.",
		MarkdownDescription: "Returns an object for each sheet and each entry, by the list's name, to be used in `for_each`. " +
			"It has [every field of an entry](../guides/gitops.md#say-what-a-list-holds), with its default where the entry gives none. " +
			"A setting that is left out is null, and so is the `file` of a list that has no sheet.\n\n" +
			"Unlike `yamldecode`, it keeps a name such as `NO`, `007` or `2026-01-01` as that text. " +
			"A name or field that is there twice is an error. So are an unknown field, a list whose sheet is missing, and a sheet that no list reads.",
		Parameters: []function.Parameter{
			function.StringParameter{
				Name:                "manifest",
				MarkdownDescription: "The content of `lists.yaml`, from `filebase64(…)`. `file(…)` works too, for UTF-8 text only.",
			},
			function.ListParameter{
				Name:                "files",
				ElementType:         types.StringType,
				MarkdownDescription: "The files within the folder of sheets, from `fileset(…, \"**\")`.",
			},
		},
		Return: function.MapReturn{ElementType: decodedListType},
	}
}

func (decodeListsFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var (
		content string
		files   []string
	)
	if resp.Error = req.Arguments.Get(ctx, &content, &files); resp.Error != nil {
		return
	}
	// The file's own text has a colon, which base64 lacks.
	raw, err := base64.StdEncoding.DecodeString(content)
	if err != nil {
		raw = []byte(content)
	}
	parsed, err := manifest.Parse(raw)
	if err != nil {
		resp.Error = mistakesInArgument(0, err)
		return
	}
	entries, err := parsed.Resolve(files)
	if err != nil {
		resp.Error = mistakesInArgument(1, err)
		return
	}
	lists := make(map[string]decodedList, len(entries))
	for name, entry := range entries {
		lists[name] = withDefaults(entry)
	}
	resp.Error = resp.Result.Set(ctx, lists)
}

func withDefaults(entry manifest.Entry) decodedList {
	list := decodedList{
		Description: entry.Description, Format: entry.Format, Delimiter: entry.Delimiter, Header: entry.Header,
		DateFormat: entry.DateFormat, NumberFormat: entry.NumberFormat,
		Imported: entry.Imported, Rows: string(entry.Rows), Tab: entry.Tab,
		MaxRemovedRows:     entry.MaxRemovedRows,
		DeletionProtection: entry.IsProtected(),
	}
	if entry.Rows == manifest.RowsInSheet {
		list.File = &entry.File
	}
	if entry.MaxRemovedRows == nil && !entry.Unlimited {
		list.MaxRemovedRows = new(manifest.DefaultMaxRemovedRows)
	}
	return list
}

// mistakesInArgument gives each of the first mistakes a paragraph, as they run
// together once Terraform has wrapped them.
func mistakesInArgument(position int64, err error) *function.FuncError {
	const most = 20
	mistakes := strings.Split(err.Error(), "\n")
	if rest := len(mistakes) - most; rest > 0 {
		mistakes = append(mistakes[:most], fmt.Sprintf("There are %d more", rest))
	}
	return function.NewArgumentFuncError(position, strings.Join(mistakes, ".\n\n"))
}
