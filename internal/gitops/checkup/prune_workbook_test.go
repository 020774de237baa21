package checkup

import (
	"testing"

	"terraform-provider-marketplace/internal/formats/xlsx/xlsxtest"
	"terraform-provider-marketplace/internal/lists/health"
)

func TestPruningLeavesAWorkbookAndSaysWhatToDeleteByHand(t *testing.T) {
	atFirm(t, func(f firm) {
		var rows string
		for _, cells := range [][3]string{{"feed", "key", "columns"}, {"Gas", "TTF", "Bid"}, {"Gas", "OLD1", "Bid"}} {
			rows += xlsxtest.Row(xlsxtest.Inline(cells[0]), xlsxtest.Inline(cells[1]), xlsxtest.Inline(cells[2]))
		}
		workbook := string(xlsxtest.Zip(f.t, xlsxtest.Parts(rows, "")))
		f.write("lists/book.xlsx", workbook)
		f.serve("book", "Gas TTF", "Gas OLD1")
		f.keep("text", "Gas TTF", "Gas OLD1")

		report := f.check(health.Stale)
		f.wantFindings(report, "book OLD1 stale workbook", "text OLD1 stale pruned")
		f.wantText(report, "it is in a workbook", "by hand", "1 row pruned")
		f.wantFile("lists/book.xlsx", workbook)
	})
}
