// Package simulation tests the reconciler against everyone else who writes to a
// list. It has tests only.
//
// A seed draws a scenario: a server, a list, teams that apply changes to it, a
// person in the web interface, and faults. They all run at once on virtual time,
// so that a seed repeats exactly and a failure shrinks to a short case. The oracle
// judges each run by the mock's history of the list, with no code of the product.
//
// A watch follows one run, and checks each of its writes and then its results. At
// the end each team applies in peace, and must finish every series that has no
// obstacle. Whatever the oracle lets pass has a name, and the tally counts it.
package simulation
