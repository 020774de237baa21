package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"
)

type decodeListsFunction struct{}

func newDecodeListsFunction() function.Function { return decodeListsFunction{} }

func (decodeListsFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "decode_lists"
}

func (decodeListsFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{Summary: "Reads lists.yaml.", Return: function.DynamicReturn{}}
}

func (decodeListsFunction) Run(_ context.Context, _ function.RunRequest, resp *function.RunResponse) {
	resp.Error = function.NewFuncError("decode_lists is not built yet")
}
