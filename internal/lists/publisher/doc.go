// Package publisher is the one reader and writer of publisher lists. It keeps a
// lock, a cached read and a queue for each list, and sends the steps that package
// reconcile decides on. Every write is read back before another is sent.
package publisher
