package checkup

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
)

var today = time.Date(2026, time.November, 3, 18, 0, 0, 0, time.UTC)

// firm is a repository and its server.
type firm struct {
	*mockserver.Server
	t   *testing.T
	dir string
}

// atFirm runs a test on a simulated clock. In the feed Gas, TTF and NBP are live, the
// keys OLD1 to OLD3 have ended, and NEW has not begun. All of the feed Oil is silent.
func atFirm(t *testing.T, test func(firm)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(today))
		f := firm{mockserver.New(mockserver.Options{}), t, t.TempDir()}
		f.write("lists.yaml", "version: 1\nlists: {}\n")
		f.AddFeed(mockserver.Feed{Name: "Gas", KeyNames: []string{"Hub"}, Columns: []string{"Bid", "Ask"}, Keys: [][]string{{"NEW"}}})
		f.AddFeed(mockserver.Feed{Name: "Oil", KeyNames: []string{"Grade"}, Columns: []string{"Bid"}})
		f.publish("Gas", time.Time{}, "TTF", "NBP")
		f.publish("Gas", today.AddDate(0, 0, -28), "OLD1", "OLD2", "OLD3")
		f.publish("Oil", today.AddDate(0, 0, -21), "Brent")
		test(f)
	})
}

func (f firm) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f firm) publish(feed string, last time.Time, keys ...string) {
	moving := mockserver.MovingSeries{Feed: feed, Rhythm: mockserver.BusinessDays, Last: last}
	for _, key := range keys {
		moving.Keys = append(moving.Keys, []string{key})
	}
	f.must(f.AddMovingSeries(moving))
}

func (f firm) write(name, text string) {
	path := filepath.Join(f.dir, name)
	f.must(os.MkdirAll(filepath.Dir(path), 0o700))
	f.must(os.WriteFile(path, []byte(text), 0o600))
}

func (f firm) wantFile(name, want string) {
	f.t.Helper()
	got, _ := os.ReadFile(filepath.Join(f.dir, name))
	if diff := cmp.Diff(want, string(got)); diff != "" {
		f.t.Errorf("%s (-want +got):\n%s", name, diff)
	}
}

// serve puts a list on the server. A row is "feed key", and a key that starts with ~ is a pattern.
func (f firm) serve(name string, rows ...string) {
	list := mockserver.List{Name: name}
	for _, text := range rows {
		feed, key, _ := strings.Cut(text, " ")
		row := mockserver.Row{Feed: feed, Keys: []string{key}, Columns: "Bid"}
		if pattern, isPattern := strings.CutPrefix(key, "~"); isPattern {
			row.Keys, row.Pattern = nil, pattern
		}
		list.Rows = append(list.Rows, row)
	}
	f.PutList(list)
}

// keep is serve for a list that has its sheet, and returns the sheet's text.
func (f firm) keep(name string, rows ...string) string {
	f.serve(name, rows...)
	text := "feed,key,pattern,columns\n"
	for _, row := range rows {
		feed, key, _ := strings.Cut(row, " ")
		if pattern, isPattern := strings.CutPrefix(key, "~"); isPattern {
			text += feed + ",," + pattern + ",Bid\n"
		} else {
			text += feed + "," + key + ",,Bid\n"
		}
	}
	f.write("lists/"+name+".csv", text)
	return text
}

func (f firm) try(prune []health.Status, names ...string) (*Report, error) {
	endpoint, _ := url.Parse("http://127.0.0.1" + mockserver.BasePath)
	client := mpclient.New(mpclient.Config{Endpoint: endpoint, Username: mockserver.Username, Password: mockserver.Password, Transport: f.Transport(), ReadOnly: true})
	return Run(f.t.Context(), bulk.NewReader(client, nil), Request{Names: names, Dir: f.dir, Prune: prune, Host: "mp.example.com", Account: mockserver.Username})
}

func (f firm) check(prune ...health.Status) *Report {
	f.t.Helper()
	report, err := f.try(prune)
	f.must(err)
	return report
}

// wantFindings compares lines of list, series, status, and what pruning did.
func (f firm) wantFindings(report *Report, want ...string) {
	f.t.Helper()
	var got []string
	for _, list := range report.Lists {
		for _, found := range list.Findings {
			line := []string{list.Name, found.Series.Text, string(found.Status), string(found.Kept)}
			if found.Pruned {
				line = append(line, "pruned")
			}
			got = append(got, strings.Join(strings.Fields(strings.Join(line, " ")), " "))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		f.t.Errorf("findings (-want +got):\n%s", diff)
	}
}

func (f firm) wantText(report *Report, parts ...string) {
	f.t.Helper()
	text := report.Page().Write(page.Options{})
	for _, part := range parts {
		if !strings.Contains(text, part) {
			f.t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}
