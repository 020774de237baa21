package provider

import "testing"

func TestDecodeListsGivesEachListItsDefaultsAndNamesEveryMistake(t *testing.T) {
	t.Parallel()
	w := newServer(t).workspace()
	w.file("lists.yaml", `version: 1
lists:
  NO: {description: 2026-01-01, header: no, imported: true, tab: Rows, max_removed_rows: 0, deletion_protection: false}
  007: {rows: none, max_removed_rows: null}
`)
	w.configure(
		`locals { lists = provider::marketplace::decode_lists(file("lists.yaml"), toset(["NO.xlsx", "2026-01-01.csv"])) }`,
		`output "lists" { value = { for name, list in local.lists : name => { for field, value in list : field => tostring(value) if value != null } } }`,
	).apply().succeeds()
	w.wantOutput("lists", `{
		"NO": {"description": "2026-01-01", "header": "false", "imported": "true", "rows": "sheet", "file": "NO.xlsx", "tab": "Rows", "max_removed_rows": "0", "deletion_protection": "false"},
		"007": {"imported": "false", "rows": "none", "tab": "", "deletion_protection": "true"},
		"2026-01-01": {"imported": "false", "rows": "sheet", "file": "2026-01-01.csv", "tab": "", "max_removed_rows": "25", "deletion_protection": "true"}}`)

	w.file("lists.yaml", "version: 1\nlists:\n  NO:\n    comment: x\n  NO:\n")
	w.plan().fails(`"NO" is there twice, on lines 3 and 5`, `unknown field "comment"`)
}
