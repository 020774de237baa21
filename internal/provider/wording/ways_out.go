package wording

import (
	"fmt"

	"terraform-provider-marketplace/internal/text/plaintext"
)

// KeepAnEdit leads both kinds of user out: those with sheets, and those who write HCL.
const KeepAnEdit = "To keep an edit, run marketplace pull --edits, or write it into the configuration if the list has no sheet. " +
	"Until then, marketplace apply leaves it as it is, and terraform apply undoes it."

// providerBlock tells those who have only written sheets where that is.
const providerBlock = "the provider block (in main.tf, if marketplace init made it)"

// routeLine is for the provider block. It is indented, so that Terraform does not wrap it.
func routeLine(route, value string) string {
	return fmt.Sprintf("  routes = { %s = %q }", route, value)
}

// KeepList says how a list that has left the configuration can stay on the server.
const KeepList = "To stop managing the list and keep it, put it back, and first apply skip_destroy = true. " +
	`In lists.yaml, that is its entry without "deletion_protection: false".`

// SheetAddress is that of a list in a repository that marketplace init has laid out.
func SheetAddress(name string) string {
	return "marketplace_publisher_list.desk[" + HCLString(name) + "]"
}

// Untaint ends a sentence that says when to take the mark off a tainted list.
func Untaint(name string) string {
	return Paragraphs("run terraform untaint with the resource's address. For a list with a sheet or an entry in lists.yaml, that is:",
		"  "+plaintext.Command("terraform untaint", SheetAddress(name)))
}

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
