package validators

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/schema/validator"

	"terraform-provider-marketplace/internal/formats/javaformat"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

// DateFormat warns of a date pattern that Java refuses, or reads otherwise than
// people mean it.
func DateFormat() validator.String {
	return formatCheck{kind: "date", sample: javaformat.SampleDate, usual: "yyyy-MM-dd", review: javaformat.CheckDate}
}

// NumberFormat is DateFormat for a number pattern.
func NumberFormat() validator.String {
	return formatCheck{kind: "number", sample: fmt.Sprint(javaformat.SampleNumber), usual: "###.##########", review: javaformat.CheckNumber}
}

// formatCheck only warns, as the server may read a pattern in a way of its own.
type formatCheck struct {
	kind, sample, usual string
	review              func(pattern string) javaformat.Review
}

func (c formatCheck) Description(context.Context) string {
	return fmt.Sprintf("warns of a %s pattern that Java refuses, or reads otherwise than it is meant", c.kind)
}

func (c formatCheck) MarkdownDescription(ctx context.Context) string { return c.Description(ctx) }

func (c formatCheck) ValidateString(_ context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	pattern := req.ConfigValue.ValueString()
	if !tfvalue.IsKnown(req.ConfigValue) || series.IsBlank(pattern) {
		return
	}
	var finding string
	switch review := c.review(pattern); {
	case review.Refusal != "":
		finding = fmt.Sprintf("The server runs on Java, and Java refuses the %s pattern %q. %s", c.kind, pattern, review.Refusal)
	case len(review.Doubts) > 0:
		finding = wording.Paragraphs(
			fmt.Sprintf("The server runs on Java, where the %s pattern %q prints %s as %q.", c.kind, pattern, c.sample, review.Printed),
			strings.Join(review.Doubts, " "))
	default:
		return
	}
	resp.Diagnostics.AddAttributeWarning(req.Path, "Doubtful "+c.kind+" format",
		wording.Paragraphs(finding, fmt.Sprintf("The pattern will be sent as written. The usual one is %q.", c.usual)))
}
