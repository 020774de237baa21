package cycle

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

const feed = "CME_NymexFutures"

var (
	keys    = []string{"NG5G", "NG5H", "NG5J"}
	columns = []string{"Open", "High", "Low"}
)

// The lists of a firm. anchor never changes, so that the server is never taken for another account.
const (
	anchor  = "anchor"
	plain   = "plain"
	guarded = "guarded" // by a max_removed_rows of one
	shared  = "shared"  // its rows are row resources
)

// columnSet has a bit for each of columns.
type columnSet int

func (c columnSet) names() (names []string) {
	for i, name := range columns {
		if c&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

func columnSetOf(names []string) (set columnSet) {
	for _, name := range names {
		set |= 1 << slices.Index(columns, name)
	}
	return set
}

// content is a list on one side, with the columns of each of keys.
type content struct {
	description string
	rows        [3]columnSet
}

// declared is a list in the repository.
type declared struct {
	content
	imported, unprotected bool
}

type firm map[string]declared

func drawContent(t *rapid.T) (c content) {
	c.description = "first"
	for i := range c.rows {
		c.rows[i] = columnSet(rapid.IntRange(0, 7).Draw(t, "columns"))
	}
	return c
}

// drawChange changes one series or the description. There are few values, so that the two sides often meet.
func drawChange(t *rapid.T, c content) content {
	switch i := rapid.IntRange(0, len(keys)).Draw(t, "what"); {
	case i == len(keys):
		c.description = rapid.SampledFrom([]string{"first", "second", "third"}).Draw(t, "description")
	case rapid.IntRange(0, 2).Draw(t, "removes") == 0:
		c.rows[i] = 0
	default:
		c.rows[i] ^= 1 << rapid.IntRange(0, len(columns)-1).Draw(t, "column")
	}
	return c
}

func putOnServer(mock *mockserver.Server, name string, c content) {
	list := mockserver.List{Name: name, Settings: mockserver.Settings{Description: c.description}}
	if old, ok := mock.List(name); ok {
		list.Settings = old.Settings
		list.Settings.Description = c.description
	}
	for i, set := range c.rows {
		if set != 0 {
			list.Rows = append(list.Rows, mockserver.Row{Feed: feed, Keys: keys[i : i+1], Columns: strings.Join(set.names(), ",")})
		}
	}
	mock.PutList(list)
}

func readServer(mock *mockserver.Server) map[string]content {
	lists := map[string]content{}
	for _, name := range mock.ListNames() {
		list, _ := mock.List(name)
		c := content{description: list.Settings.Description}
		for _, row := range list.Rows {
			c.rows[slices.Index(keys, row.Keys[0])] |= columnSetOf(strings.Split(row.Columns, ","))
		}
		lists[name] = c
	}
	return lists
}

func rowAddress(key string) string { return "marketplace_list_row." + key }

// write replaces the sheets, lists.yaml and the row resources in dir.
func (f firm) write(t *rapid.T, dir string) {
	files := map[string]string{"rows.tf": "", manifest.File: "version: 1\nlists:\n"}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		list, source, lines := f[name], "none", ""
		for i, set := range list.rows {
			switch {
			case set == 0:
			case name == shared:
				files["rows.tf"] += fmt.Sprintf("resource \"marketplace_list_row\" %q {\n list = marketplace_publisher_list.desk[%q].id\n feed = %q\n keys = { Symbol = %[1]q }\n columns = [\"%[4]s\"]\n}\n",
					keys[i], name, feed, strings.Join(set.names(), `", "`))
			default:
				lines += fmt.Sprintf("%s,%s,\"%s\"\n", feed, keys[i], strings.Join(set.names(), ","))
			}
		}
		if lines != "" {
			source, files["lists/"+name+".csv"] = "sheet", "feed,key,columns\n"+lines
		} else if name == shared {
			source = "unmanaged"
		}
		files[manifest.File] += fmt.Sprintf("  %s:\n    description: %q\n    rows: %s\n    imported: %t\n    deletion_protection: %t\n    max_removed_rows: %d\n",
			name, list.description, source, list.imported, !list.unprotected, limitOf(name))
	}
	must(t, os.RemoveAll(filepath.Join(dir, "lists")))
	must(t, os.Mkdir(filepath.Join(dir, "lists"), 0o700))
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
}

func limitOf(name string) int {
	if name == guarded {
		return 1
	}
	return 25
}

// readBack takes in what a pull has done to the files. Row resources are not among them.
func (f firm) readBack(t *rapid.T, dir string) {
	raw, err := os.ReadFile(filepath.Join(dir, manifest.File))
	must(t, err)
	parsed, err := manifest.Parse(raw)
	must(t, err)
	for name, list := range f {
		entry, ok := parsed.Lists[name]
		if !ok {
			delete(f, name)
			continue
		}
		if list.description = *entry.Description; name != shared {
			list.rows = [3]columnSet{}
		}
		if raw, err := os.ReadFile(filepath.Join(dir, "lists", name+".csv")); err == nil {
			rows, err := sheet.DecodeTab(raw, "")
			must(t, err)
			for _, entry := range rows.Set() {
				list.rows[slices.Index(keys, entry.Series.Text)] = columnSetOf(entry.Columns)
			}
		}
		f[name] = list
	}
}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
