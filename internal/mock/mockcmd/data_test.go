package mockcmd

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const ownData = `{
"feeds": [{"name": "Gas", "key_names": ["Hub"], "columns": ["Price"], "keys": [["TTF"]], "series": [{"key": ["PEG"], "rhythm": "weekly", "days_late": 3, "last": "2024-03-10"}],
	"values": [{"key": ["NBP"], "column": "Price", "date": "2024-03-01", "value": "61.5", "inserted": "2024-03-04"}]}],
"formulas": [{"script": "spread()", "csv": "2024-03-01,1.25"}]
}`

func mockWithData(t *testing.T, content string) (*mockserver.Server, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "data.json")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return newMock(Options{DataPath: path})
}

func TestDataFileIsServed(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(ownData)
	if err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{ownData, "\uFEFF" + ownData, utf16} {
		mock, err := mockWithData(t, content)
		if err != nil {
			t.Fatal(err)
		}
		for _, tc := range []struct{ method, path, want string }{
			{http.MethodGet, "/feeds/Gas/keys", "TTF"},
			{http.MethodGet, "/feeds/Gas/ts?Hub=NBP", "61.5"},
			{http.MethodGet, "/feeds/Gas/ts?Hub=NBP&insertTimes=true", "2024-03-04T"},
			{http.MethodGet, "/feeds/Gas/ts?Hub=PEG&insertTimes=true&maxResults=1", "2024-03-11T"},
			{http.MethodPost, "/formulas/run/js", "2024-03-01,1.25"},
		} {
			req := httptest.NewRequestWithContext(t.Context(), tc.method, mockserver.BasePath+tc.path, strings.NewReader("spread()"))
			req.Header.Set("Content-Type", "text/plain")
			req.SetBasicAuth(mockserver.Username, mockserver.Password)
			answer := httptest.NewRecorder()
			mock.ServeHTTP(answer, req)
			if !strings.Contains(answer.Body.String(), tc.want) {
				t.Errorf("%s: %q lacks %q", tc.path, answer.Body, tc.want)
			}
		}
	}
}

func TestBadDataFileSaysWhere(t *testing.T) {
	for _, tc := range []struct{ good, bad, want string }{
		{ownData, "", "ends before"},
		{ownData, "[]", "expected an object"},
		{ownData, ownData + "{}", "line 5: there is more"},
		{`"keys"`, `"kees"`, `unknown field "kees"`},
		{`"61.5"`, `61.5`, "line 3: feeds.values.value: found a JSON number, expected a string"},
		{`"spread()",`, `"spread()"`, "line 4"},
		{`"spread()"`, `""`, "formulas[0]: give a script"},
		{`"Gas"`, `" "`, "feeds[0]: give a name"},
		{`["Hub"]`, `[]`, "give key_names"},
		{`["Price"]`, `[""]`, "give columns"},
		{`["TTF"]`, `["TTF", "NL"]`, "keys[0]: give one value for each of Hub"},
		{`"column": "Price"`, `"column": "Bid"`, "values[0]: feed Gas has no column"},
		{`"2024-03-01",`, `"1 March",`, "ISO 8601"},
		{`"2024-03-04"`, `"Monday"`, `values[0]: "Monday" is no day`},
		{`"weekly"`, `"yearly"`, `series[0]: "yearly" is no rhythm`},
		{`"days_late": 3`, `"days_late": "3"`, "expected a whole number"},
		{`}]}],`, `}]}, {"name": "gas"}],`, "feeds[1]: gas is defined twice"},
	} {
		_, err := mockWithData(t, strings.Replace(ownData, tc.good, tc.bad, 1))
		wantError(t, err, tc.want)
	}
}
