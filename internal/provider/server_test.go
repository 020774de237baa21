package provider

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const (
	ecb     = "ECB_EuroFxRef"
	ercot   = "ERCOT_SettlementPointPrices"
	nymex   = "CME_NymexFutures"
	weather = "user_weather"
)

// server is a mock MarketPlace on loopback, for one test.
type server struct {
	*mockserver.Server
	t        *testing.T
	endpoint string
}

// newServer starts a mock that plays the named variations.
func newServer(t *testing.T, variations ...string) *server {
	t.Helper()
	played, err := mockserver.ParseVariations(variations...)
	if err != nil {
		t.Fatal(err)
	}
	mock := mockserver.New(mockserver.Options{Variations: played})
	listener := httptest.NewServer(mock)
	t.Cleanup(func() {
		listener.CloseClientConnections()
		listener.Close()
	})
	return &server{Server: mock, t: t, endpoint: listener.URL + mockserver.BasePath}
}

// providerBlock points the provider at the mock, with any further settings.
func (s *server) providerBlock(settings ...string) string {
	return fmt.Sprintf("provider \"marketplace\" {\nendpoint = %q\nusername = %q\npassword = %q\n%s\n}\n",
		s.endpoint, mockserver.Username, mockserver.Password, strings.Join(settings, "\n"))
}

// steps runs terraform-plugin-testing's steps against the mock. Tests that read
// what Terraform prints use a workspace instead.
func (s *server) steps(steps ...resource.TestStep) {
	s.t.Helper()
	for i := range steps {
		if steps[i].Config != "" {
			steps[i].Config = s.providerBlock() + steps[i].Config
		}
	}
	resource.UnitTest(s.t, resource.TestCase{
		ProtoV6ProviderFactories: map[string]func() (tfprotov6.ProviderServer, error){
			"marketplace": func() (tfprotov6.ProviderServer, error) { return NewServer("test"), nil },
		},
		Steps: steps,
	})
}

// requests returns those received that match a method and a path.Match pattern.
func (s *server) requests(method, pattern string) []mockserver.Request {
	return slices.DeleteFunc(s.Requests(), func(r mockserver.Request) bool {
		matched, _ := path.Match(pattern, r.Path)
		return r.Method != method || !matched
	})
}

func (s *server) wantRequests(want int, method, pattern string) {
	s.t.Helper()
	if got := len(s.requests(method, pattern)); got != want {
		s.t.Errorf("%s %s was sent %d times, want %d", method, pattern, got, want)
	}
}

func (s *server) wantNoWrites() {
	s.t.Helper()
	for _, r := range s.Requests() {
		if r.Method != http.MethodGet {
			s.t.Errorf("%s %s was sent, want no write", r.Method, r.Path)
		}
	}
}

// wantCells compares all that a list publishes, as "<keys or ~pattern> <column>".
// A column that is published twice shows twice. Letter case is ignored.
func (s *server) wantCells(list string, want ...string) {
	s.t.Helper()
	held, ok := s.List(list)
	if !ok {
		s.t.Fatalf("the list %q does not exist", list)
	}
	var got []string
	for _, row := range held.Rows {
		series := strings.Join(row.Keys, ";")
		if row.Pattern != "" {
			series = "~" + row.Pattern
		}
		for column := range strings.SplitSeq(row.Columns, ",") {
			got = append(got, strings.ToLower(series+" "+strings.TrimSpace(column)))
		}
	}
	want = slices.Clone(want)
	for i := range want {
		want[i] = strings.ToLower(want[i])
	}
	if diff := cmp.Diff(want, got, cmpopts.SortSlices(strings.Compare), cmpopts.EquateEmpty()); diff != "" {
		s.t.Errorf("the list %q (-want +got):\n%s", list, diff)
	}
}

// removeSeries deletes the rows of "desk" that have the given keys, as a colleague would.
func (s *server) removeSeries(keys ...string) {
	held, _ := s.List("desk")
	for _, row := range held.Rows {
		if strings.EqualFold(strings.Join(row.Keys, ";"), strings.Join(keys, ";")) {
			s.RemoveRow("desk", row.Identity)
		}
	}
}

func rate(currency string) mockserver.Row {
	return mockserver.Row{Feed: ecb, Keys: []string{currency}, Columns: "Rate"}
}
