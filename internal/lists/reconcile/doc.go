// Package reconcile decides how to bring a list's rows to a goal without losing
// one. It sends nothing, and has no clock or lock.
//
// Others write to the list between any two of our requests, and a run can end
// at any request. So nothing here follows a script. The caller starts a [Run]
// from one read of the list, a [Snapshot], and then repeats:
//
//	step := run.Next()                  // decided from what the list holds now
//	outcome := ...                      // send it
//	snapshot := ...                     // read until step.Shown
//	run.Observe(step, outcome, snapshot)
//
// The server takes two writes: post rows, and delete one row by the identity that
// the server gave it. It cannot edit a row, so a series loses a column only with the
// whole row that holds it. A series may have several rows, which are its [Group].
//
// # Terms
//
//   - A cell is one column of one series. It carries the fields of its row that
//     we do not manage and must not lose, such as companyMdColumns.
//   - A goal is the two sides of one resource's plan. The columns of its After are
//     wanted, but for those that someone removed before the run. Those that only its
//     Before has are going. Each cell that is not going is staying, whoever added it.
//   - A task is what a run remembers of one series.
//   - A gap is how that series differs from the goal in the latest snapshot. It is
//     worked out anew for each step, and gives the series one need.
//   - A row is stale if it holds a going cell, or a doubled one: one that another
//     row has too. Stale rows are deleted.
//   - A staying cell is stranded if only stale rows hold it. It is copied to a new
//     row before they go.
//   - A step is the requests of one [Phase], which are read back together.
//   - A cell is owed if a write of ours took it although it was staying. The
//     [Journal] holds owed cells until this run or the next has repaired them.
//   - A trait is what the run believes about the server. One series makes it
//     suspected and a second confirmed. Until then, a write that rests on it is a
//     trial, which goes to few series.
//   - An obstacle is a reason why a write could lose something for good. That
//     write is not sent, and its series fails.
//
// # Which step comes next
//
// A series has the first of these needs that applies (gap.go). The step is of
// the first phase in which some series can have its need met (next.go):
//
//	The series has        It needs     In phase
//	owed cells            a repair     Repair
//	missing columns       an addition  Add, or AddBeside if its stale row cannot go
//	stranded cells that   a copy       Add, or Copy while any series needs a deletion
//	  a new row can take
//	stale rows            a deletion   Swap if cells are still stranded; else Remove
//	                                   if the whole series is going; else Trim
//
// A goal's removals are held back while it has a column missing, since what could not
// be added may be meant to take their place. A series gives up its plan when a
// request's [Verdict] blames its row, or a write to it has no effect. It then keeps its
// going columns, and only a copy of ours is still deleted. Each write spends from a
// budget of its series, so a run ends.
//
// # An example
//
// The goal takes series A from Open,Low to Open. Since the plan, a colleague has
// given A's row the column High. Nothing is known of the server.
//
//	The list              The gap                                The step
//	1: A Open,Low,High    Low is going, so row 1 is stale.       Add: post A Open,High
//	                      Open and High are stranded.
//	1: A Open,Low,High    Row 1 is stale. Nothing is stranded.   Trim: delete row 1
//	2: A Open,High
//	2: A Open,High        None.                                  Done
//
// On a server that replaces a series' row with the next one posted, the first step
// would have been the last. On one that merges them, it would have changed nothing.
// The task then remembers that no copy can be made, and the next step is a Swap:
// row 1 is deleted, Open and High are owed, and a Repair posts them.
package reconcile
