package wording

import (
	"fmt"

	"terraform-provider-marketplace/internal/text/words"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// WarnLeftOut quotes the lines of an answer that have no record. next says how to
// get at them.
func WarnLeftOut(diags *diag.Diagnostics, lines []string, next string) {
	const quotedLines = 3
	if len(lines) == 0 {
		return
	}
	diags.AddWarning(words.Counted(len(lines), "line")+" left out of records", Paragraphs(
		"These lines have more cells than the answer has fields. Probably a value holds the delimiter, and the server did not put it in quotes. "+
			"It is not certain which value that is, so a record could show values under the wrong names.",
		Bullets(lines, quotedLines, func(line string) string { return fmt.Sprintf("%.200q", line) }),
		next))
}
