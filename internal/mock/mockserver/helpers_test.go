package mockserver

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	inMemory = "http://mock.invalid" + BasePath

	audRow = `{"columns":"Rate","feedName":"ECB_EuroFxRef","keysMap":{"Currency":"AUD"},"type":"TS"}`
	bgnRow = `{"columns":"Rate","feedName":"ECB_EuroFxRef","keysMap":{"Currency":"BGN"},"type":"TS"}`
)

// fixture is a server and a signed-in client of it.
type fixture struct {
	*Server
	t        *testing.T
	client   *http.Client
	endpoint string
}

type reply struct {
	status int
	header http.Header
	body   string
}

// start returns an in-memory server with an empty list named "desk".
func start(t *testing.T, variations ...string) fixture {
	t.Helper()
	v, err := ParseVariations(variations...)
	if err != nil {
		t.Fatal(err)
	}
	s := New(Options{Variations: v})
	s.PutList(List{Name: "desk"})
	return fixture{s, t, &http.Client{Transport: s.Transport()}, inMemory}
}

func (f fixture) request(method, path, body string) *http.Request {
	f.t.Helper()
	req, err := http.NewRequestWithContext(f.t.Context(), method, f.endpoint+path, strings.NewReader(body))
	if err != nil {
		f.t.Fatal(err)
	}
	req.SetBasicAuth(Username, Password)
	req.Header.Set("Content-Type", mediaJSON)
	return req
}

func (f fixture) try(req *http.Request) (reply, error) {
	resp, err := f.client.Do(req)
	if err != nil {
		return reply{}, err
	}
	defer func() { _ = resp.Body.Close() }()
	body, err := io.ReadAll(resp.Body)
	return reply{resp.StatusCode, resp.Header, string(body)}, err
}

func (f fixture) send(req *http.Request) reply {
	f.t.Helper()
	r, err := f.try(req)
	if err != nil {
		f.t.Fatal(err)
	}
	return r
}

func (f fixture) do(method, path, body string) reply {
	f.t.Helper()
	return f.send(f.request(method, path, body))
}

// ok returns the body of a request that must succeed.
func (f fixture) ok(method, path, body string) string {
	f.t.Helper()
	r := f.do(method, path, body)
	if r.status != http.StatusOK {
		f.t.Fatalf("%s %s: status %d: %s", method, path, r.status, r.body)
	}
	return r.body
}

func (f fixture) get(path string) string {
	f.t.Helper()
	return f.ok(http.MethodGet, path, "")
}

func (f fixture) post(rows ...string) {
	f.t.Helper()
	f.ok(http.MethodPost, "/lists/desk/rows", "["+strings.Join(rows, ",")+"]")
}

// desk returns the true state of the list.
func (f fixture) desk() List {
	f.t.Helper()
	l, ok := f.List("desk")
	if !ok {
		f.t.Fatal("the list is gone")
	}
	return l
}

// refused checks that a request gets a 400 whose error document holds want.
func (f fixture) refused(method, path, body, want string) {
	f.t.Helper()
	r := f.do(method, path, body)
	equal(f.t, r.status, http.StatusBadRequest)
	equal(f.t, r.header.Get("Content-Type"), mediaXML)
	contains(f.t, r.body, want)
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func contains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from:\n%s", want, got)
		}
	}
}

func lacks(t *testing.T, got, unwanted string) {
	t.Helper()
	if strings.Contains(got, unwanted) {
		t.Errorf("%q should not be in:\n%s", unwanted, got)
	}
}
