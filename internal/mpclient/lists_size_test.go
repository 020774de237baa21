package mpclient

import (
	"fmt"
	"slices"
	"testing"
)

func TestListSizeCountsSeriesAndNotRows(t *testing.T) {
	kinds := []string{
		`{"feedName":"F","keys":"K%d"},`,
		`{"feedName":"F","pattern":"K%d"},`,
		`{"feedName":"F","keysMap":{"k":"K%d"}},`,
	}
	full := []byte("\uFEFF" + `{"list":{"rows":[`)
	for i := range 200_000 {
		full = fmt.Appendf(full, kinds[i%len(kinds)], i)
	}
	for last, want := range map[string]bool{
		`{"columns":"Low","keys":"k0","feedName":"f"}`: false,
		`{"feedName":"F","pattern":"K0"}`:              true,
	} {
		if got := hasTooManySeries(slices.Concat(full, []byte(last+"]}}"))); got != want {
			t.Errorf("a full list and %s: too many is %t, want %t", last, got, want)
		}
	}
}
