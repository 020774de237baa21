package wording

import (
	"fmt"

	"terraform-provider-marketplace/internal/text/plaintext"
)

// KeepAnEdit leads both kinds of user out: those with sheets, and those who write HCL.
const KeepAnEdit = "To keep an edit, run marketplace pull --edits, or write it into the configuration if the list has no sheet. " +
	"Until then, marketplace apply leaves it as it is, and terraform apply undoes it."

// ImportBlock shows how to import what has the id.
func ImportBlock(id string) string {
	return fmt.Sprintf("  import {\n    to = <this resource's address>\n    id = %s\n  }", HCLString(id))
}

// TakeOverList says how to import a list that exists.
func TakeOverList(name string) string {
	return Paragraphs("If the list has a sheet, this command keeps the sheet and marks the list for import:",
		"  "+plaintext.Command("marketplace adopt", name),
		"If the list is written in HCL, import it:", ImportBlock(name))
}
