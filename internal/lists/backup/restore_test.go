package backup

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestARestoreUnderAnotherNameLeavesTheFirstListAlone(t *testing.T) {
	for _, variations := range []mockserver.Variations{{}, {PutReplaces: true, RootKey: true, LooseJSON: true}} {
		mock := mockserver.New(mockserver.Options{Variations: variations})
		mock.PutList(mockserver.List{Name: "old name", Mappings: []string{"mid"}, Rows: []mockserver.Row{{Feed: "ECB_EuroFxRef", Keys: []string{"AUD"}, Columns: "Rate"}}})
		file, _ := save(t, mock, t.TempDir(), "old name")
		mock.ResetRequests()

		restore, err := mustOpen(t, file).PlanRestore(t.Context(), clientOf(mock), RestoreOptions{As: "new & 100%"})
		if err != nil || !restore.List || restore.From.Name != "old name" {
			t.Fatalf("the plan is %+v, %v", restore, err)
		}
		result := restore.Run(t.Context())
		if list, _ := mock.List("new & 100%"); !result.OK() || len(list.Rows) != 1 || !slices.Equal(list.Mappings, []string{"mid"}) {
			t.Errorf("the new list is %+v after %+v", list, result)
		}
		for _, r := range mock.Requests() {
			if r.Method != http.MethodGet && strings.Contains(r.Path+string(r.Body), "old name") {
				t.Errorf("%s %s sends %s", r.Method, r.Path, r.Body)
			}
		}
	}
}
