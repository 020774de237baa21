package e2e

import (
	"errors"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestDeadRowsAreFoundPrunedAndRemoved(t *testing.T) {
	t.Parallel()
	const feed = "CME_NymexFutures"
	r := newEmptyFolder(t)
	daysAgo := func(days int) time.Time { return time.Now().AddDate(0, 0, -days) }
	list := mockserver.List{Name: "gas"}
	for _, key := range []string{"NG5F", "NG5G", "NG5H", "STOCKS"} {
		list.Rows = append(list.Rows, mockserver.Row{Feed: feed, Keys: []string{key}, Columns: "Settlement_Price"})
	}
	r.mock.PutList(list)
	if err := errors.Join(
		r.mock.AddMovingSeries(mockserver.MovingSeries{Feed: feed, Keys: [][]string{{"NG5F"}, {"NG5G"}, {"NG5H"}}, Rhythm: mockserver.BusinessDays}),
		r.mock.AddMovingSeries(mockserver.MovingSeries{Feed: feed, Keys: [][]string{{"STOCKS"}}, Rhythm: mockserver.Monthly}),
	); err != nil {
		t.Fatal(err)
	}
	r.run(t, 0, "marketplace", "adopt", "gas")
	r.nameBackend(t)
	r.run(t, 0, "marketplace", "apply", "--yes")

	// A contract expires, a key leaves its feed, and the monthly series waits for three to eight weeks.
	if err := errors.Join(
		r.mock.EndSeries(feed, []string{"NG5F"}, daysAgo(21)),
		r.mock.RemoveKey(feed, []string{"NG5G"}),
		r.mock.EndSeries(feed, []string{"STOCKS"}, daysAgo(21)),
	); err != nil {
		t.Fatal(err)
	}
	report := r.run(t, 3, "marketplace", "check", "--format", "text")
	wantText(t, report, "2 dead rows in 1 list", "stale NG5F", "key gone NG5G")
	if strings.Contains(report, "STOCKS") {
		t.Errorf("the monthly series is named:\n%s", report)
	}

	r.run(t, 3, "marketplace", "check", "--prune=stale,key_gone")
	r.wantNoWrites(t)
	r.run(t, 0, "marketplace", "apply", "--yes")
	r.wantKeys(t, "gas", "NG5H", "STOCKS")
	wantText(t, r.run(t, 0, "marketplace", "check"), "No dead rows", "Checked 2 series")
}
