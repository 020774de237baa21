// Package reconcile decides how to bring a list's rows to a goal without losing
// one. It sends nothing, and has no clock or lock.
//
// Others write to the list between any two of our requests, and a run can end
// at any request. So nothing here follows a script. The caller starts a [Run]
// from one read of the list, and then repeats:
//
//	step := run.Next()                  // decided from what the list holds now
//	outcome := ...                      // send it
//	snapshot := ...                     // read until step.Shown
//	run.Observe(step, outcome, snapshot)
//
// A cell is one column of one series. Next compares each series' cells with what
// is wanted of it, and takes the first of the [Phase] values that has work.
//
// Observe keeps two kinds of knowledge. [Traits] are what the run believes about
// the server; until they are confirmed, a risky step is tried on a few series
// only. The [Journal] holds the cells that our own writes have taken away. They
// are put back before anything else, by this run or by the next.
//
// A run ends, because each write spends from a budget of its series.
package reconcile
