package provider

import (
	"net/http"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestPublisherListsAreDiscoveredOrTriedByName(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	for _, name := range []string{"power", "fx", "deleted", "theirs"} {
		s.PutList(mockserver.List{Name: name})
	}
	s.RemoveList("deleted")
	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/lists/theirs", Status: http.StatusForbidden, Times: -1})

	w := s.workspace("max_retries = 0").configure(
		dataBlock("publisher_lists", "all", `since = "2020-01-01"`),
		dataBlock("publisher_lists", "some", `among = ["power", "deleted", "never"]`),
		dataBlock("publisher_lists", "none", `among = []`),
		`output "names" { value = [data.marketplace_publisher_lists.all.names, data.marketplace_publisher_lists.some.names, data.marketplace_publisher_lists.none.names] }`)
	w.apply().succeeds().says("Some lists could not be read", `the list "theirs" could not be read`, "ask its owner")
	w.wantOutput("names", `[["fx", "power"], ["power"], []]`)
	s.wantRequests(1, http.MethodGet, "/lists/fx")

	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/lists/fx", Times: -1})
	w.configure(dataBlock("publisher_lists", "all", ""), dataBlock("publisher_lists", "some", `among = ["theirs"]`))
	if got := w.plan().fails(`"fx" could not be read`, `"theirs" could not be read`).count("Error: Cannot find the lists"); got != 2 {
		t.Errorf("%d data sources failed, want both", got)
	}
}
