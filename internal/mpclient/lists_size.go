package mpclient

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"
)

// MaxSeries is the most series that one list may hold.
const MaxSeries = 200_000

// ErrTooManySeries is a list past MaxSeries.
var ErrTooManySeries = fmt.Errorf("a list is limited to %d series", MaxSeries)

// maxRowDepth is deeper than any wrapping of a list's rows.
const maxRowDepth = 16

// seriesFields are those of a row that tell its series. The first marks a row.
var seriesFields = [...]string{"feedName", "keys", "keysMap", "pattern"}

// hasTooManySeries counts the series of a list's answer without holding it
// decoded, which would take gigabytes for a list far past the limit.
func hasTooManySeries(body []byte) bool {
	if bytes.Count(body, []byte(seriesFields[0])) <= MaxSeries {
		return false
	}
	counter := seriesCounter{
		decoder: json.NewDecoder(bytes.NewReader(lenient.TrimMark(body))),
		seen:    map[[len(seriesFields)]string]bool{},
	}
	counter.read(0) // lenient.ParseJSON reports a malformed answer
	return len(counter.seen) > MaxSeries
}

type seriesCounter struct {
	decoder *json.Decoder
	seen    map[[len(seriesFields)]string]bool
}

// read takes one value, and reports whether there is reason to read on.
func (c seriesCounter) read(depth int) bool {
	opening, err := c.decoder.Token()
	if err != nil || depth > maxRowDepth {
		return false
	}
	switch opening {
	case json.Delim('{'):
		if !c.readFields(depth) {
			return false
		}
	case json.Delim('['):
		for c.decoder.More() {
			if !c.read(depth + 1) {
				return false
			}
		}
	default:
		return true
	}
	_, err = c.decoder.Token()
	return err == nil && len(c.seen) <= MaxSeries
}

func (c seriesCounter) readFields(depth int) bool {
	var series [len(seriesFields)]string
	for c.decoder.More() {
		token, err := c.decoder.Token()
		if err != nil {
			return false
		}
		name, _ := token.(string)
		if i := slices.Index(seriesFields[:], name); i >= 0 {
			var raw json.RawMessage
			if c.decoder.Decode(&raw) != nil {
				return false
			}
			series[i] = strings.ToLower(string(raw))
		} else if !c.read(depth + 1) {
			return false
		}
	}
	if series[0] != "" {
		c.seen[series] = true
	}
	return true
}
