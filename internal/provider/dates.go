package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/tfvalue"
)

const (
	momentValues = " A date or an ISO 8601 date-time, with or without an offset."
	dateValues   = " A date, as in `2024-03-31`."
)

func validMoment() validator.String { return parsesWith("Invalid date", mpclient.ParseMoment) }
func validDate() validator.String   { return parsesWith("Invalid date", mpclient.ParseDate) }

// validStart validates the start of a range against the attribute that ends it.
func validStart(end string) validator.String { return notAfter{end: end} }

// validStartInUTC is validStart where a time without an offset is in UTC.
func validStartInUTC(end string) validator.String { return notAfter{end: end, inUTC: true} }

type notAfter struct {
	end   string
	inUTC bool
}

func (v notAfter) Description(context.Context) string             { return "must not be after " + v.end }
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
			fmt.Sprintf("%s = %s is after %s = %s, so nothing can match. Swap them, or mend the one that is wrong.", req.Path, req.ConfigValue, v.end, endValue))
	}
}
