// Package simulation tests the reconciler against everyone else who writes to a
// list. It has tests only.
//
// A seed draws a scenario: a server, a list, teams that apply changes to it, a
// person in the web interface, and faults. They all run at once on virtual time,
// so that a seed repeats exactly and a failure shrinks to a short case. The oracle
// judges each run by the mock's history of the list, with no code of the product.
package simulation
