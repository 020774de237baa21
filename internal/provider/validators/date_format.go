package validators

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
)

// DateFormat warns of the letters that Java's SimpleDateFormat reads
// otherwise than most people mean them.
func DateFormat() validator.String { return dateFormatCheck{} }

type dateFormatCheck struct{}

func (dateFormatCheck) Description(context.Context) string {
	return "warns of mm, DD and YYYY where month, day and year are meant"
}

func (c dateFormatCheck) MarkdownDescription(ctx context.Context) string { return c.Description(ctx) }

func (dateFormatCheck) ValidateString(_ context.Context, req validator.StringRequest, resp *validator.StringResponse) {
	format := req.ConfigValue.ValueString()
	if doubts := dateFormatDoubts(format); len(doubts) > 0 {
		resp.Diagnostics.AddAttributeWarning(req.Path, "Doubtful date format",
			fmt.Sprintf(`The server reads %q as a Java date pattern, in which %s. The usual date is "yyyy-MM-dd".`, format, strings.Join(doubts, "; ")))
	}
}

var (
	quotedText = regexp.MustCompile(`'[^']*'`)
	minutes    = regexp.MustCompile(`[HhKk]\W*m+|m+\W*s`)
)

func dateFormatDoubts(format string) (doubts []string) {
	letters := quotedText.ReplaceAllString(format, "")
	if strings.Contains(minutes.ReplaceAllString(letters, ""), "m") {
		doubts = append(doubts, "mm is the minute (write MM for the month)")
	}
	if strings.Contains(letters, "D") && !strings.Contains(letters, "DDD") {
		doubts = append(doubts, "DD is the day of the year (write dd for the day of the month)")
	}
	if strings.Contains(letters, "Y") && !strings.Contains(letters, "w") {
		doubts = append(doubts, "YYYY is the year of the week, which is off around New Year (write yyyy)")
	}
	return doubts
}
