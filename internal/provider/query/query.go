// Package query streams what a list block of terraform query has found.
package query

import (
	"context"
	"fmt"
	"iter"

	"terraform-provider-marketplace/internal/text/words"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
)

// Results gives the diagnostics and then, unless they hold an error, a result for
// each item up to the block's limit. noun is what an item is called.
func Results[T any](ctx context.Context, req list.ListRequest, diags diag.Diagnostics, noun string, items []T, fill func(T, *list.ListResult)) iter.Seq[list.ListResult] {
	// Terraform stops at its limit, which is 100 unless it is set, without a word.
	if req.Limit > 0 && int64(len(items)) > req.Limit {
		diags.AddWarning("The query's results are incomplete", fmt.Sprintf(
			"It found %s, but the list block's limit is %d. To get them all, set limit = %d or more in that block.",
			words.Counted(len(items), noun), req.Limit, len(items)))
		items = items[:req.Limit]
	}
	return func(yield func(list.ListResult) bool) {
		if len(diags) > 0 && !yield(list.ListResult{Diagnostics: diags}) || diags.HasError() {
			return
		}
		for _, item := range items {
			result := req.NewListResult(ctx)
			if fill(item, &result); !yield(result) {
				return
			}
		}
	}
}
