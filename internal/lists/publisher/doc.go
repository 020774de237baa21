// Package publisher is the one reader and writer of publisher lists. It keeps a
// lock, a cached read and a queue for each list, and sends the steps that package
// reconcile decides on. Every write is read back before another is sent.
//
// The goals of a plan go through planned.go, which squares them with what has
// happened since the plan, and then through the loop in apply.go. Settings and
// mappings can only be changed by sending the whole list back (rewrite.go), and
// the rows that this drops go through the same loop. So do those of a restore.
package publisher
