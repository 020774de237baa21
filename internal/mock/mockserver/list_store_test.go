package mockserver

import (
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func TestLagHidesEachWriteForAWhile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := start(t, "lag=2s")
		read := func() string { return f.do(http.MethodGet, "/lists/desk", "").body }
		lagged := func(write func(), want string) {
			t.Helper()
			before := read()
			lacks(t, before, want)
			write()
			time.Sleep(2*time.Second - time.Nanosecond)
			equal(t, read(), before)
			time.Sleep(time.Nanosecond)
			contains(t, read(), want)
		}

		lagged(func() { f.post(audRow) }, "AUD")
		lagged(func() { f.ok(http.MethodPut, "/lists/desk", `{"description":"fresh"}`) }, "fresh")
		lagged(func() { f.ok(http.MethodDelete, "/lists/desk/rows/"+f.desk().Rows[0].Identity, "") }, `"rows":[]`)
		lagged(func() { f.ok(http.MethodDelete, "/lists/desk", "") }, "not found")
		lagged(func() {
			f.ok(http.MethodPost, "/lists", `{"name":"desk"}`)
			f.post(bgnRow) // a write finds the list before a read does
		}, "BGN")
	})
}

func TestEditsMadeElsewhereShowAtOnce(t *testing.T) {
	f := start(t, "lag=1h")
	row := f.PutRow("desk", Row{Feed: feedECB, Pattern: "C.*", Columns: "Rate"})
	f.SetSettings("desk", Settings{Description: "fresh"})
	contains(t, f.get("/lists/desk"), `"type":"WILD"`, `"description":"fresh"`, `"pubFormat":"csv"`)
	f.RemoveRow("desk", row.Identity)
	contains(t, f.get("/lists/desk"), `"rows":[]`)
	f.RemoveList("desk")
	equal(t, f.do(http.MethodGet, "/lists/desk", "").status, http.StatusNotFound)
	equal(t, f.PutRow("desk", row), Row{})
}

func TestOverlappingWritesMayLoseOne(t *testing.T) {
	for variation, want := range map[string]int{"": 2, "lose-concurrent-writes": 1} {
		synctest.Test(t, func(t *testing.T) {
			f := start(t, strings.Fields(variation)...)
			var writers sync.WaitGroup
			writers.Go(func() { f.post(audRow) })
			writers.Go(func() { f.post(bgnRow) })
			writers.Wait()
			equal(t, len(f.desk().Rows), want)

			f.post(audRow)
			f.post(bgnRow)
			equal(t, len(f.desk().Rows), want+2)
		})
	}
}
