package provider

import (
	"fmt"
	"net"
	"net/http"
	"sync/atomic"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const fortyLists = `
resource "marketplace_publisher_list" "many" {
  for_each = { for i in range(40) : "list${i}" => i }
  name     = each.key
  rows     = { "Feed${each.value}" = { keys = { A = "Rate" } } }
}`

func TestWrongPasswordFailsAFirstPlanAfterAtMostThreeTries(t *testing.T) {
	t.Parallel()
	for _, tc := range []struct {
		variations []string
		config     string
	}{
		{nil, fortyLists},
		{[]string{"denied-400"}, fortyLists},
		{[]string{"denied-400"}, listRow("aud", `list = "desk"`, rateOf(`"AUD"`))},
	} {
		s := newServer(t, tc.variations...)
		w := pluginWorkspace(t, append(s.environment(), "MARKETPLACE_PASSWORD=wrong")...).configure(tc.config)
		w.plan().fails("Cannot sign in", "refused the username and password", "lock the account").omits("Warning")
		if got := len(s.Requests()); got > 3 {
			t.Errorf("%q: %d failed sign-ins, want at most 3", tc.variations, got)
		}
	}
}

func TestUnsubscribedFeedsAreNoWrongPassword(t *testing.T) {
	t.Parallel()
	s := newServer(t, "denied-400", "missing-400")
	s.workspace().configure(fortyLists).plan().fails("Unknown feed").omits("Cannot sign in")
}

func TestListIsKeptThroughAGatewayThatResetsEveryWrite(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	var overHTTP1 atomic.Bool
	gateway, err := mockserver.NewGateway(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		overHTTP1.CompareAndSwap(false, r.ProtoMajor != 2)
		s.ServeHTTP(w, r)
	}), mockserver.Variations{GatewayResets: 1})
	if err != nil {
		t.Fatal(err)
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = gateway.Serve(listener) }()
	defer gateway.Close()

	w := pluginWorkspace(t, append(s.environment(), fmt.Sprint("MARKETPLACE_ENDPOINT=https://", listener.Addr()), "MARKETPLACE_CA_FILE=ca.pem")...)
	w.file("ca.pem", string(gateway.CertificatePEM))
	w.configure(deskList(rates("AUD", "BGN"))).apply().succeeds()
	s.PutRow("desk", rate("ZAR"))
	w.configure(deskList(rates("AUD", "BGN", "CAD"))).apply().succeeds()
	w.plan().isEmpty()

	if list, _ := s.List("desk"); len(list.Rows) != 3 || overHTTP1.Load() {
		t.Errorf("the list holds %v; HTTP/1.1 was used: %v", list.Rows, overHTTP1.Load())
	}
	s.wantRequests(1, http.MethodPost, "/lists")
	s.wantRequests(2, http.MethodPost, "/lists/desk/rows")
	s.wantRequests(1, http.MethodDelete, "/lists/desk/rows/*")
}
