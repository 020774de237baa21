package provider

import (
	"fmt"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/provider/wording"
)

// claims finds resources of one run that get in each other's way. Terraform
// shows the provider one resource at a time and in no fixed order, so each
// records what it does, and whichever comes second reports the clash.
type claims struct {
	mu   sync.Mutex
	made map[claim]bool
}

type claimKind int

const (
	givenUp        claimKind = iota // a resource destroys the subject
	created                         // a resource creates it
	rowsInline                      // the list's own rows attribute is set
	rowsByResource                  // a marketplace_list_row is on the list
	refused                         // creating the subject failed, as it exists
	driftReported                   // the list's audit log has been quoted
)

// claim is about a list, or about a series in it.
type claim struct {
	kind         claimKind
	list, series string
}

func newClaims() *claims {
	return &claims{made: map[claim]bool{}}
}

// make records a claim, and reports whether one of another kind, or an earlier
// one of the same, was made on the same subject.
func (c *claims) make(kind, against claimKind, list, series string) (clash bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	clash = c.made[claim{against, list, series}]
	c.made[claim{kind, list, series}] = true
	return clash
}

func (c *claims) has(kind claimKind, list, series string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.made[claim{kind, list, series}]
}

// giveUp and create fail a plan that moves something without a moved block.
// what is how the message names it.
func (c *claims) giveUp(diags *diag.Diagnostics, list, series, what string) {
	if c.make(givenUp, created, list, series) {
		addMoveError(diags, what)
	}
}

func (c *claims) create(diags *diag.Diagnostics, list, series, what string) {
	if c.make(created, givenUp, list, series) {
		addMoveError(diags, what)
	}
}

func addMoveError(diags *diag.Diagnostics, what string) {
	diags.AddError("Destroyed at one address and created at another", wording.Paragraphs(
		fmt.Sprintf("This plan destroys %s at one address and creates it at another. Terraform runs the two in any order, so it could be lost.", what),
		"If a resource was renamed, or its count index has shifted, say so with a moved block:",
		"  moved {\n    from = <the old address>\n    to   = <the new address>\n  }",
		"With for_each in place of count, addresses do not shift."))
}

// ownRows fails a plan in which a list has both kinds of owner for its rows.
func (c *claims) ownRows(diags *diag.Diagnostics, kind claimKind, list string) {
	against := rowsInline
	if kind == rowsInline {
		against = rowsByResource
	}
	if c.make(kind, against, list, "") {
		diags.AddError("A list's rows have two owners", wording.Paragraphs(
			fmt.Sprintf("The list %q sets rows, which covers all its series, and a marketplace_list_row is on it too. Each would undo the other's work.", list),
			"Leave rows out, or put the series in rows. To retire a marketplace_list_row without deleting its row, replace it with a removed block:",
			"  removed {\n    from = <its address>\n    lifecycle {\n      destroy = false\n    }\n  }"))
	}
}
