package mockserver

import (
	"net/http"
	"testing"
	"testing/synctest"
	"time"
)

func TestSignInIsChecked(t *testing.T) {
	s := New(Options{Username: "risk@example.com", Password: "other"})
	f := fixture{s, t, &http.Client{Transport: s.Transport()}, inMemory}

	refusal := f.do(http.MethodPost, "/lists", `{"name":"a"}`)
	equal(t, refusal.status, http.StatusUnauthorized)
	equal(t, refusal.header.Get("Content-Type"), mediaXML)
	contains(t, refusal.body, "<message>Bad credentials</message>")
	equal(t, len(f.ListNames()), 0)

	req := f.request(http.MethodPost, "/lists", `{"name":"a"}`)
	req.SetBasicAuth("risk@example.com", "other")
	equal(t, f.send(req).status, http.StatusOK)
}

func TestLatencyDelaysEachRequest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := New(Options{Latency: time.Minute})
		f := fixture{s, t, &http.Client{Transport: s.Transport()}, inMemory}
		began := time.Now() // on the bubble's fake clock
		f.get("/feeds/ECB_EuroFxRef")
		equal(t, time.Since(began), time.Minute)
	})
}

func TestRequestsAreLogged(t *testing.T) {
	f := start(t)
	f.ok(http.MethodPost, "/lists/desk/rows?a=1%2B2", "[]")
	got := f.Requests()[0]
	equal(t, []string{got.Method, got.Path, got.RawQuery, got.Query.Get("a"), string(got.Body), got.Header.Get("Content-Type")},
		[]string{"POST", "/lists/desk/rows", "a=1%2B2", "1+2", "[]", mediaJSON})

	f.ResetRequests()
	f.opts.DiscardRequests = true
	f.get("/lists/desk")
	equal(t, len(f.Requests()), 0)
}

func TestOnRequestSeesTheEffectAndMayEdit(t *testing.T) {
	f := start(t)
	f.OnRequest(func(Request) { f.RemoveRow("desk", f.desk().Rows[0].Identity) })
	f.post(audRow, bgnRow)
	equal(t, len(f.desk().Rows), 1)
}

func TestNewBuildsNoSeedData(t *testing.T) {
	if allocations := testing.AllocsPerRun(10, func() { New(Options{}) }); allocations > 10 {
		t.Errorf("New allocates %v times", allocations)
	}
}
