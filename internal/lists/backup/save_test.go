package backup

import (
	"encoding/base64"
	"errors"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

func clientOf(mock *mockserver.Server) *mpclient.Client {
	return mpclient.New(mpclient.Config{
		Endpoint: &url.URL{Scheme: "http", Host: "127.0.0.1", Path: mockserver.BasePath},
		Username: mockserver.Username, Password: mockserver.Password, Transport: mock.Transport(),
	})
}

func serverWith(list mockserver.List) *mockserver.Server {
	mock := mockserver.New(mockserver.Options{})
	mock.PutList(list)
	return mock
}

func save(t *testing.T, mock *mockserver.Server, folder, list string) (file, text string) {
	t.Helper()
	file, err := Save(t.Context(), clientOf(mock), folder, list)
	if err != nil {
		t.Fatal(err)
	}
	raw, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return file, string(raw)
}

func mustOpen(t *testing.T, file string) *Backup {
	t.Helper()
	b, err := Open(file)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestABackupHoldsTheAnswersAsServed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const answer = `{"list": {"name":"fx", "rows":{"keys":51288.0,"type":"TS"}, "novel":"<a&b>\u00e9 100%s"}}`
		mock := serverWith(mockserver.List{Name: "fx"})
		mock.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Path: "/lists/fx", Times: 1, Status: http.StatusOK, ContentType: "application/json", Body: "\uFEFF" + answer})
		mock.AddMapping("fx", "mid = (Bid + Ask) / 2")

		_, text := save(t, mock, t.TempDir(), "fx")
		sum := regexp.MustCompile(`sha256:[0-9a-f]{64}`).FindString(text)
		want := `{
  "format": "marketplace-backup",
  "format_version": 1,
  "endpoint": "http://127.0.0.1/lds",
  "time": "2000-01-01T00:00:00Z",
  "name": "fx",
  "checksum": "` + sum + `",
  "list": ` + answer + ",\n  \"configuration\": {"
		if !strings.HasPrefix(text, want) || !strings.Contains(text, `"mappings":["mid = (Bid + Ask) / 2"]`) {
			t.Errorf("the backup is\n%s", text)
		}
	})
}

func TestAnEarlierBackupIsNeverOverwritten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock, folder := serverWith(mockserver.List{Name: "fx", Rows: []mockserver.Row{{Feed: "ECB_EuroFxRef", Keys: []string{"AUD"}, Columns: "Rate"}}}), t.TempDir()
		first, _ := save(t, mock, folder, "fx")
		mock.PutList(mockserver.List{Name: "fx"})
		second, _ := save(t, mock, folder, "fx")

		if filepath.Base(first) != "fx-20000101T000000Z.json" || filepath.Base(second) != "fx-20000101T000000Z_2.json" {
			t.Errorf("the files are %s and %s", first, second)
		}
		if len(mustOpen(t, first).Rows) != 1 || len(mustOpen(t, second).Rows) != 0 {
			t.Error("the files do not hold the list as it was each time")
		}
	})
}

func TestAListsNameLeadsToNoOtherFolder(t *testing.T) {
	for _, name := range []string{`..\..\up`, "C:x", "-rf", ".hidden\x1b", strings.Repeat("𝔁", 300)} {
		folder := filepath.Join(t.TempDir(), "new", "folder")
		file, _ := save(t, serverWith(mockserver.List{Name: name}), folder, name)
		if base := filepath.Base(file); filepath.Dir(file) != folder || strings.ContainsAny(base, "\\:\x1b") || strings.ContainsAny(base[:1], "-.") {
			t.Errorf("%q is saved as %q", name, file)
		}
		if got := mustOpen(t, file).Name; got != name {
			t.Errorf("%q comes back as %q", name, got)
		}
	}
}

func TestAnEchoedPasswordIsNotSaved(t *testing.T) {
	token := base64.RawStdEncoding.EncodeToString([]byte(mockserver.Username + ":" + mockserver.Password))
	mock := serverWith(mockserver.List{Name: "fx", Mappings: []string{"Basic " + token}})
	mock.Inject(mockserver.Fault{
		Kind: mockserver.FaultAnswer, Path: "/lists/fx", Times: 1, Status: http.StatusOK, ContentType: "application/json",
		Body: `{"name":"fx","rows":[],"description":"\"` + strings.Replace(mockserver.Password, "-", `\u002d`, 1) + `\""}`,
	})

	file, text := save(t, mock, t.TempDir(), "fx")
	b := mustOpen(t, file)
	if strings.Contains(text, "Pa55word") || strings.Contains(text, token) || !b.Masked || b.Settings[series.Description] != `"***"` {
		t.Errorf("the backup is\n%s", text)
	}
}

func TestHalfAListIsNoBackup(t *testing.T) {
	for name, fault := range map[string]mockserver.Fault{
		"no mappings":      {Kind: mockserver.FaultErrorBefore, Path: "/lists/fx", Skip: 1, Status: http.StatusNotFound},
		"a login page":     {Kind: mockserver.FaultLoginPage, Path: "/lists/fx", Skip: 1},
		"a gateway's 404s": {Kind: mockserver.FaultErrorBefore, Status: http.StatusNotFound, Times: -1},
	} {
		mock, folder := serverWith(mockserver.List{Name: "fx"}), t.TempDir()
		mock.Inject(fault)
		_, err := BeforeWrites(clientOf(mock), folder)(t.Context(), "fx")
		if files, _ := os.ReadDir(folder); err == nil || len(files) > 0 {
			t.Errorf("with %s: %v, and the files %v", name, err, files)
		}
	}

	client := clientOf(serverWith(mockserver.List{Name: "fx"}))
	if file, err := BeforeWrites(client, t.TempDir())(t.Context(), "gone"); file != "" || err != nil {
		t.Errorf("a list that is gone gives %q, %v", file, err)
	}
	_, err := Save(t.Context(), client, "save_test.go", "fx")
	if _, ok := errors.AsType[*FolderError](err); !ok {
		t.Errorf("a file in the folder's place gives %v", err)
	}
}

func TestEveryServersAnswersOpenAgain(t *testing.T) {
	const odd = "<a&b> \x00\x1a\x7f\u0085\u2028\uFFFD\uFEFF Ã¼ 😀\r\n"
	for _, name := range mockserver.VariationNames() {
		variations, err := mockserver.ParseVariations(name)
		if err != nil {
			t.Fatal(err)
		}
		variations.Lag = 0
		for _, rows := range [][]mockserver.Row{nil, {{Feed: "user_weather", Keys: []string{"a,b", odd}, Columns: "LowTemp,HighTemp"}}} {
			mock := mockserver.New(mockserver.Options{Variations: variations})
			mock.PutList(mockserver.List{Name: "fx", Rows: rows, Mappings: []string{odd}})
			file, text := save(t, mock, t.TempDir(), "fx")
			asFirstReleased := fileWith(t, regexp.MustCompile(`"checksum": .*`).ReplaceAllString(text, ""))
			if b, old := mustOpen(t, file), mustOpen(t, asFirstReleased); !b.HasChecksum || (len(b.Rows) == 0) != (rows == nil) || len(old.Rows) != len(b.Rows) {
				t.Errorf("%s: the backup is\n%s", name, text)
			}
		}
	}
}

func TestSavingNoneOfTheListsIsAFailure(t *testing.T) {
	client := clientOf(serverWith(mockserver.List{Name: "fx"}))
	if outcomes, err := SaveAll(t.Context(), client, nil, t.TempDir(), []string{"gas", "power"}); !errors.Is(err, ErrNoneFound) || outcomes != nil {
		t.Errorf("got %v, %v", outcomes, err)
	}
	outcomes, err := SaveAll(t.Context(), client, nil, t.TempDir(), []string{"fx", "gas"})
	if err != nil || len(outcomes) != 2 || mustOpen(t, outcomes[0].File).Name != "fx" || !outcomes[1].IsMissing() {
		t.Errorf("got %v, %v", outcomes, err)
	}
}

func TestAFolderThatTakesNoFileIsOneFailureForAllLists(t *testing.T) {
	mock := serverWith(mockserver.List{Name: "fx"})
	mock.PutList(mockserver.List{Name: "gas"})
	outcomes, err := SaveAll(t.Context(), clientOf(mock), nil, "save_test.go", []string{"fx", "gas"})
	if _, ok := errors.AsType[*FolderError](err); !ok || outcomes != nil {
		t.Errorf("got %v, %v", outcomes, err)
	}

	mock.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusConflict, Path: "/lists/fx"})
	if outcomes, err = SaveAll(t.Context(), clientOf(mock), nil, t.TempDir(), []string{"fx", "gas"}); err != nil || outcomes[0].Err == nil || outcomes[1].File == "" {
		t.Errorf("with one list that cannot be read: %v, %v", outcomes, err)
	}
}
