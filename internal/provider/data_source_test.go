package provider

import (
	"encoding/json"
	"net/url"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// looseServer is the variations of shape and paging, all at once.
var looseServer = []string{"loose-json", "root-key", "empty-absent", "pages-from-one", "page-cap=7", "later-keys-shape", "respell", "delimiter-names"}

// onEachServer runs a test on the plainest server and on a loose one.
func onEachServer(t *testing.T, test func(*testing.T, *server)) {
	t.Helper()
	for name, variations := range map[string][]string{"plain": nil, "loose": looseServer} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, newServer(t, variations...))
		})
	}
}

// wantOutput compares a root output with JSON.
func (w *workspace) wantOutput(name, wantJSON string) {
	w.t.Helper()
	var want any
	if err := json.Unmarshal([]byte(wantJSON), &want); err != nil {
		w.t.Fatal(err)
	}
	if diff := cmp.Diff(want, output[any](w, name)); diff != "" {
		w.t.Errorf("output %q (-want +got):\n%s", name, diff)
	}
}

// wantQuery expects a request with exactly these parameters.
func (s *server) wantQuery(method, pattern, rawQuery string) {
	s.t.Helper()
	want, err := url.ParseQuery(rawQuery)
	if err != nil {
		s.t.Fatal(err)
	}
	var got []string
	for _, r := range s.requests(method, pattern) {
		got = append(got, r.Query.Encode())
	}
	if !slices.Contains(got, want.Encode()) {
		s.t.Errorf("%s %s was sent with %q, want %q among them", method, pattern, got, want.Encode())
	}
}
