package ownership

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/provider/wording"
)

const (
	movedBlock   = "  moved {\n    from = <the old address>\n    to   = <the new address>\n  }"
	removedBlock = "  removed {\n    from = <its address>\n    lifecycle {\n      destroy = false\n    }\n  }"

	forgetInstance = "A removed block takes a whole resource. For one instance of count or for_each, run terraform state rm with its address. That deletes nothing on the server."
	// The provider is not told that an object is deposed, so the reader has to look.
	ifDeposed = `If a replacement under create_before_destroy failed earlier, Terraform still means to destroy the old object: terraform show marks it as "deposed".`
)

// movedBlockFor gives the one address that a list's owner may never have seen.
func movedBlockFor(subject Subject) string {
	if subject.isRow() {
		return movedBlock
	}
	return wording.Paragraphs(movedBlock, "A list with a sheet or an entry in lists.yaml has this address:", "  "+wording.SheetAddress(subject.list))
}

func addMoveError(diags *diag.Diagnostics, subject Subject) {
	diags.AddError("Destroyed at one address and created at another: "+subject.String(), wording.Paragraphs(
		fmt.Sprintf("This plan destroys %s at one address and creates it at another. Terraform runs the two in any order, so it could be lost. There are two usual causes.", subject),
		"If a resource was renamed, or its count index has shifted, say so with a moved block. With for_each in place of count, addresses do not shift.",
		movedBlockFor(subject),
		ifDeposed+" Apply the configuration that failed once more, which finishes the replacement, and then go back. "+
			"Or go back without deleting anything: run terraform state rm with the resource's address, and import the old object again. "+
			"What the replacement created then stays on the server, unmanaged.",
		wording.ImportBlock(subject.ImportID)))
}

func addDestroysKeptError(diags *diag.Diagnostics, subject Subject) {
	diags.AddError("The plan destroys something that another resource keeps: "+subject.String(), wording.Paragraphs(
		fmt.Sprintf("This plan destroys %s at one address, while another resource imports or keeps it. That would delete it from the server, although the other resource still needs it.", subject),
		"If a resource was renamed, or went from count to for_each, write a moved block for each instance in place of its import block:",
		movedBlockFor(subject),
		"Otherwise have Terraform forget the resource that goes, with a removed block in its place:",
		removedBlock,
		forgetInstance,
		ifDeposed+" Run terraform state rm with that resource's address, and import its new object again."))
}

func addDestroysRowsError(diags *diag.Diagnostics, list Subject) {
	diags.AddError(fmt.Sprintf("The plan destroys %s, which still has row resources", list), wording.Paragraphs(
		fmt.Sprintf("This plan destroys %s, while a marketplace_list_row stays on it. That row would go with the list.", list),
		"To delete the list, take its row resources out of the configuration too.",
		wording.KeepList+" If the list has a resource of its own, you can instead put a removed block in its place:",
		removedBlock))
}

func addTwoOwnersError(diags *diag.Diagnostics, list string) {
	diags.AddError(fmt.Sprintf("The rows of the list %q have two owners", list), wording.Paragraphs(
		fmt.Sprintf("The list %q sets rows, which covers all its series, and a marketplace_list_row is on it too. Each would undo the other's work.", list),
		`Put the series in rows or in the sheet, or else leave rows out: for a list with a sheet, write "rows: unmanaged" in lists.yaml and move the sheet away. `+
			"To retire a marketplace_list_row without deleting its row, replace it with a removed block:",
		removedBlock,
		forgetInstance))
}

func warnTwoKeep(diags *diag.Diagnostics, subject Subject) {
	diags.AddWarning(fmt.Sprintf("Two resources manage %s", subject), wording.Paragraphs(
		"Each can undo the other's changes. Keep one, and have Terraform forget the other, with a removed block in its place:",
		removedBlock,
		forgetInstance))
}

func warnTwoCreate(diags *diag.Diagnostics, subject Subject) {
	diags.AddWarning(fmt.Sprintf("Two resources create %s", subject),
		"The apply will fail for whichever comes second. Take one of them out of the configuration.")
}

func addForgetsAndCreatesError(diags *diag.Diagnostics, list Subject) {
	diags.AddError("Forgotten at one address and created at another: "+list.String(), wording.Paragraphs(
		"The list has skip_destroy, so it stays on the server, and creating it again would fail. If the resource was renamed, say so with a moved block:",
		movedBlockFor(list),
		"Otherwise take the list over at its new address. "+wording.TakeOverList(list.list)))
}

func addEmptiesForgottenError(diags *diag.Diagnostics, list string) {
	diags.AddError(fmt.Sprintf("The list %q is protected, and would lose rows", list), wording.Paragraphs(
		"This plan forgets the list, which stays on the server, and destroys a marketplace_list_row on it, which deletes that row. "+
			"To delete the rows, first apply their removal while the list is still in the configuration. "+
			"To keep them, have Terraform forget each row resource, with a removed block in its place:",
		removedBlock))
}

// WarnExists tells a plan ahead that creating the subject will fail.
func WarnExists(diags *diag.Diagnostics, subject Subject) {
	const detail = "This plan creates it, so the apply will fail. Terraform takes over only what you import. " +
		"If another resource of this configuration manages it, take the new one out."
	if subject.isRow() {
		diags.AddWarning(contract.SeriesExistsSummary(subject.series().String()).For(subject.list),
			wording.Paragraphs(detail+" Otherwise import it:", wording.ImportBlock(subject.ImportID)))
	} else {
		diags.AddWarning(contract.ListExistsSummary.For(subject.list), wording.Paragraphs(detail, wording.TakeOverList(subject.list)))
	}
}
