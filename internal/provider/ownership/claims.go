// Package ownership finds resources of one run that get in each other's way.
package ownership

import (
	"fmt"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/provider/wording"
)

// Claims finds resources of one run that get in each other's way. Terraform
// shows the provider one resource at a time and in no fixed order, so each
// records what it does, and whichever comes second reports the clash.
type Claims struct {
	mu   sync.Mutex
	made map[claim]bool
}

type claimKind int

const (
	GivenUp        claimKind = iota // a resource destroys the subject
	created                         // a resource creates it
	RowsInline                      // the list's own rows attribute is set
	RowsByResource                  // a marketplace_list_row is on the list
	Refused                         // creating the subject failed, as it exists
	DriftReported                   // the list's audit log has been quoted
)

// claim is about a list, or about a series in it.
type claim struct {
	kind         claimKind
	list, series string
}

func NewClaims() *Claims {
	return &Claims{made: map[claim]bool{}}
}

// Make records a claim, and reports whether one of another kind, or an earlier
// one of the same, was made on the same subject.
func (c *Claims) Make(kind, against claimKind, list, series string) (clash bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	clash = c.made[claim{against, list, series}]
	c.made[claim{kind, list, series}] = true
	return clash
}

func (c *Claims) Has(kind claimKind, list, series string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.made[claim{kind, list, series}]
}

// GiveUp and create fail a plan that moves something without a moved block.
// what is how the message names it.
func (c *Claims) GiveUp(diags *diag.Diagnostics, list, series, what string) {
	if c.Make(GivenUp, created, list, series) {
		AddMoveError(diags, what)
	}
}

func (c *Claims) Create(diags *diag.Diagnostics, list, series, what string) {
	if c.Make(created, GivenUp, list, series) {
		AddMoveError(diags, what)
	}
}

func AddMoveError(diags *diag.Diagnostics, what string) {
	diags.AddError("Destroyed at one address and created at another", wording.Paragraphs(
		fmt.Sprintf("This plan destroys %s at one address and creates it at another. Terraform runs the two in any order, so it could be lost.", what),
		"If a resource was renamed, or its count index has shifted, say so with a moved block:",
		"  moved {\n    from = <the old address>\n    to   = <the new address>\n  }",
		"With for_each in place of count, addresses do not shift."))
}

// OwnRows fails a plan in which a list has both kinds of owner for its rows.
func (c *Claims) OwnRows(diags *diag.Diagnostics, kind claimKind, list string) {
	against := RowsInline
	if kind == RowsInline {
		against = RowsByResource
	}
	if c.Make(kind, against, list, "") {
		diags.AddError("A list's rows have two owners", wording.Paragraphs(
			fmt.Sprintf("The list %q sets rows, which covers all its series, and a marketplace_list_row is on it too. Each would undo the other's work.", list),
			"Leave rows out, or put the series in rows. To retire a marketplace_list_row without deleting its row, replace it with a removed block:",
			"  removed {\n    from = <its address>\n    lifecycle {\n      destroy = false\n    }\n  }"))
	}
}
