package validators

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/text/moment"
)

// Moment takes a date or a date-time.
func Moment() validator.String { return ParsesWith("Invalid date", moment.Parse) }

// Date takes a date only.
func Date() validator.String { return ParsesWith("Invalid date", moment.ParseDate) }

// NotAfter validates the start of a range against the attribute that ends it.
func NotAfter(end string) validator.String { return notAfter{end: end} }

// NotAfterInUTC is NotAfter where a time without an offset is in UTC.
func NotAfterInUTC(end string) validator.String { return notAfter{end: end, inUTC: true} }

type notAfter struct {
	end   string
	inUTC bool
}

func (v notAfter) Description(context.Context) string { return "must not be after " + v.end }

func (v notAfter) MarkdownDescription(ctx context.Context) string { return v.Description(ctx) }

func (v notAfter) ValidateString(ctx context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	var endValue types.String
	resp.Diagnostics.Append(req.Config.GetAttribute(ctx, path.Root(v.end), &endValue)...)
	start, end := tfvalue.MomentOf(req.ConfigValue), tfvalue.MomentOf(endValue)
	if v.inUTC {
		start, end = start.UTC(), end.UTC()
	}
	if start.After(end) {
		resp.Diagnostics.AddAttributeError(req.Path, "Empty date range",
			fmt.Sprintf("%s = %s is after %s = %s, so nothing can match. Swap them, or correct the one that is wrong.", req.Path, req.ConfigValue, v.end, endValue))
	}
}
