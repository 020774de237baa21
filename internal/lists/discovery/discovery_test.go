package discovery

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
)

func serverWith(lists ...string) *mockserver.Server {
	mock := mockserver.New(mockserver.Options{})
	for _, name := range lists {
		mock.PutList(mockserver.List{Name: name})
	}
	return mock
}

func answer(mock *mockserver.Server, path string, status int, body string) {
	mock.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Path: path, Times: -1, Status: status, ContentType: "application/json", Body: body})
}

func discover(t *testing.T, mock *mockserver.Server, since time.Time) (Result, error) {
	client := mpclient.New(mpclient.Config{
		Endpoint: &url.URL{Scheme: "http", Host: "127.0.0.1", Path: mockserver.BasePath},
		Username: mockserver.Username, Password: mockserver.Password, Transport: mock.Transport(),
	})
	return Lists(t.Context(), client, publisher.NewManager(client), since)
}

func wantNames(t *testing.T, mock *mockserver.Server, since time.Time, want ...string) Result {
	t.Helper()
	result, err := discover(t, mock, since)
	if err != nil || !slices.Equal(result.Names(), want) {
		t.Fatalf("found %q, %v; want %q", result.Names(), err, want)
	}
	return result
}

func listReads(mock *mockserver.Server) (paths []string) {
	for _, request := range mock.Requests() {
		if strings.HasPrefix(request.Path, "/lists/") {
			paths = append(paths, request.Path)
		}
	}
	slices.Sort(paths)
	return paths
}

func TestStatedNamesAreReadOnceAndNothingIsGuessed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := serverWith("gas", "FX & rates", "2024")
		mock.PutRow("gas", mockserver.Row{Feed: "CME_NymexFutures", Keys: []string{"NG5F"}, Columns: "Open"})

		result := wantNames(t, mock, time.Time{}, "2024", "FX & rates", "gas")
		if got, want := listReads(mock), []string{"/lists/2024", "/lists/FX & rates", "/lists/gas"}; !slices.Equal(got, want) {
			t.Errorf("read %q, want %q", got, want)
		}
		if rows := result.Lists[2].Rows; len(rows) != 1 || rows[0].Keys != "NG5F" {
			t.Errorf("gas has the rows %v", rows)
		}
	})
}

func TestOnlyListsThatExistAndWereActiveAreFound(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		mock := serverWith("quiet")
		time.Sleep(91 * 24 * time.Hour)
		mock.PutList(mockserver.List{Name: "active"})
		mock.PutList(mockserver.List{Name: "deleted"})
		mock.RemoveList("deleted")

		if result := wantNames(t, mock, time.Time{}, "active"); len(result.Failures) > 0 || !strings.Contains(result.Caveat(), "since 2000-01-02") {
			t.Errorf("failures %v, caveat %q", result.Failures, result.Caveat())
		}
		wantNames(t, mock, start, "active", "quiet")
	})
}

func TestNamesAreFoundWhateverTheFieldsAreCalled(t *testing.T) {
	for shape, entry := range map[string]string{
		"another name field": `{"LIST_NAME":"gas desk"}`,
		"an unnamed field":   `{"subject":"gas desk","who":"ann@example.com","at":"2024-03-01T09:00:00Z"}`,
		"an id in list":      `{"list":4711,"target":"gas desk"}`,
		"a URL":              `{"request":"GET /lds/lists/gas%20desk/content?fromDateTime=2024-03-01"}`,
		"a quoted name":      `{"message":"Added 3 rows to 'gas desk'."}`,
		"nested JSON":        `{"list":{"id":7,"title":"gas desk"}}`,
	} {
		t.Run(shape, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				mock := serverWith("gas desk", "fx_rates", "unmentioned")
				answer(mock, "/publisher/auditLog", http.StatusOK, `[`+entry+`,{"text":"ann ran fx_rates."}]`)
				wantNames(t, mock, time.Time{}, "fx_rates", "gas desk")
			})
		})
	}
}

func TestGuessingEndsAndSaysSo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := serverWith("zinc")
		var noise []string
		for i := range 1000 {
			noise = append(noise, fmt.Sprint("key", i))
		}
		answer(mock, "/publisher/auditLog", http.StatusOK, `[{"text":"zinc `+strings.Join(noise, " ")+` zinc"}]`)

		result := wantNames(t, mock, time.Time{}, "zinc")
		if tried := len(slices.Compact(listReads(mock))); tried != 201 {
			t.Errorf("tried %d names, want the list and 200 wrong guesses", tried)
		}
		if warnings := result.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "800 were not tried") {
			t.Errorf("warnings: %q", warnings)
		}
	})
}

func TestAListThatCannotBeReadIsNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := serverWith("ours", "theirs")
		answer(mock, "/lists/theirs", http.StatusForbidden, "")

		failures := wantNames(t, mock, time.Time{}, "ours").Failures
		if len(failures) != 1 || failures[0].Name != "theirs" || mpclient.Status(failures[0].Err) != http.StatusForbidden {
			t.Errorf("failures: %v", failures)
		}
	})
}

func TestOneListInTwoSpellingsIsFoundOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := serverWith("GAS", "Gas", "gas", "FX", "fx")
		answer(mock, "/lists/[Gg][Aa][Ss]", http.StatusOK, `{"name":"Gas","rows":[]}`)
		wantNames(t, mock, time.Time{}, "FX", "Gas", "fx")
	})
}

func TestNoAuditLogIsAnErrorAndNotAnEmptyResult(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := serverWith("gas")
		answer(mock, "/publisher/auditLog", http.StatusForbidden, "")
		if _, err := discover(t, mock, time.Time{}); mpclient.Status(err) != http.StatusForbidden {
			t.Errorf("got %v", err)
		}
		if _, err := discover(t, mock, time.Now().AddDate(1, 0, 0)); err == nil || !strings.Contains(err.Error(), "in the future") {
			t.Errorf("got %v", err)
		}
	})
}
