package mpclient

import (
	"bytes"
	"fmt"
)

// MaxSeries is the most series that one list may hold.
const MaxSeries = 200_000

// ErrTooManySeries is a list past MaxSeries.
var ErrTooManySeries = fmt.Errorf("a list is limited to %d series", MaxSeries)

// hasTooManySeries counts the distinct tsids of a list's answer without decoding
// it, which would take gigabytes for a list far past the limit.
func hasTooManySeries(body []byte) bool {
	field := []byte(`"tsid"`)
	if bytes.Count(body, field) <= MaxSeries {
		return false
	}
	seen := map[string]bool{}
	for after := range bytes.SplitSeq(body[bytes.Index(body, field)+len(field):], field) {
		if seen[string(after[:max(0, bytes.IndexAny(after, ",}"))])] = true; len(seen) > MaxSeries {
			return true
		}
	}
	return false
}
