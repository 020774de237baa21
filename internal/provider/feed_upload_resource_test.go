package provider

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/provider/wording"
)

const austinChange = "Def:city*, state*, Date, Hightemp, Lowtemp\nAustin,TX,2013-07-27T17:00-0500,,71.543\n"

func weatherUpload(attributes ...string) string {
	return fmt.Sprintf(`
resource "marketplace_feed_upload" "change" {
  data_provider = "LIM"
  feed          = "user_weather"
  %s
}
output "upload" { value = [marketplace_feed_upload.change.id, marketplace_feed_upload.change.sha256] }
`, strings.Join(attributes, "\n"))
}

const (
	fromChangeFile = `source = "${path.cwd}/change.cdf"`
	austinAtFive   = `
data "marketplace_timeseries" "austin" {
  feed       = "user_weather"
  keys       = { City = "Austin", State = "TX" }
  from       = "2013-07-27T17:00-0500"
  to         = "2013-07-27T17:00-0500"
  depends_on = [marketplace_feed_upload.change]
}
output "austin" { value = data.marketplace_timeseries.austin.series[*].latest }`
)

func inline(text string) string { return "content = " + wording.HCLString(text) }

// wantUploads returns the ids of the weather feed's files, oldest first.
func (s *server) wantUploads(want int) (ids []string) {
	s.t.Helper()
	for _, item := range s.Items(weather) {
		ids = append(ids, item.ID)
	}
	if len(ids) != want || len(slices.Compact(slices.Clone(ids))) != want {
		s.t.Fatalf("the feed has the files %q, want %d different ones", ids, want)
	}
	return ids
}

func TestUploadWithAndWithoutPartial(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		w := s.workspace().configure(weatherUpload(inline(austinChange), "partial = true"), austinAtFive)
		w.apply().succeeds().omits("Warning")
		id := s.wantUploads(1)[0]
		w.wantOutput("austin", `["100.0", "71.543"]`)
		w.wantOutput("upload", fmt.Sprintf(`[%q, "%x"]`, id, sha256.Sum256([]byte(austinChange))))
		s.wantQuery(http.MethodPost, "/providers/LIM/items", "feed=user_weather&type=cf&partial=true&id="+id)

		w.configure(weatherUpload(inline(austinChange)), austinAtFive).apply().succeeds().says("Blank cells will become NaN", "in this upload: 1.")
		w.wantOutput("austin", `[null, "71.543"]`)
		s.wantQuery(http.MethodPost, "/providers/LIM/items", "feed=user_weather&type=cf&id="+s.wantUploads(2)[1])
	})
}

func TestTextAmongNumbersWarns(t *testing.T) {
	t.Parallel()
	const data = "Def:City*,State*,Date,LowTemp\nAustin,TX,2013-07-27T17:00:00Z,71.5\nChicago,IL,2013-07-27T17:00:00Z,n/a\n"
	newServer(t).workspace().configure(weatherUpload(inline(data))).plan().hasChanges().says("Text in a column of numbers", `Line 3 has "n/a" under "LowTemp"`)
}

func TestOnlyChangedDataUploadsAgain(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(weatherUpload(fromChangeFile), austinAtFive)
	w.file("change.cdf", austinChange)
	w.apply().succeeds()

	w.file("change.cdf", "\uFEFF"+strings.ReplaceAll(austinChange, "\n", "\r\n"))
	w.plan().isEmpty().omits("Warning")

	const moved = `source = "${path.cwd}/moved.cdf"`
	w.file("moved.cdf", austinChange)
	w.configure(weatherUpload(moved, `timeouts = { create = "1m" }`), austinAtFive).apply().succeeds().says("0 added, 1 changed")
	s.wantUploads(1)

	w.file("moved.cdf", strings.ReplaceAll(austinChange, ",,", ",99.5,"))
	w.apply().succeeds().says("forces replacement")
	s.wantUploads(2)
	w.wantOutput("austin", `["99.5", "71.543"]`)

	if err := os.Remove(filepath.Join(w.dir, "moved.cdf")); err != nil {
		t.Fatal(err)
	}
	w.plan().isEmpty().says("The uploaded file is gone")

	s.ResetRequests()
	w.run("destroy", "-auto-approve").succeeds().says("The uploaded data stays in the feed")
	s.wantNoWrites()
}

func TestApplyChecksAndSendsWhatTheSourceHoldsThen(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(weatherUpload(fromChangeFile))
	w.apply().fails("The file does not exist yet", "Cannot upload", "name that in depends_on")

	w.file("change.cdf", austinChange)
	w.plan("-out=saved").hasChanges()
	later := strings.ReplaceAll(austinChange, "71.543", "70")
	w.file("change.cdf", later)
	w.run("apply", "saved").succeeds()
	w.wantOutput("upload", fmt.Sprintf(`[%q, "%x"]`, s.wantUploads(1)[0], sha256.Sum256([]byte(later))))
}

func TestBadUploadFailsInThePlanWithItsLines(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	upload := func(name, data string) string {
		return fmt.Sprintf("resource \"marketplace_feed_upload\" %q {\ndata_provider = \"LIM\"\nfeed = \"user_weather\"\n%s\n}", name, data)
	}
	w := s.workspace().configure(
		upload("cells", inline(austinChange+"# a comment\nAustin,TX,2013-07-28\n"+strings.Repeat("Austin,TX,7/28/2013,1,2\n", 11))),
		upload("no_definition", inline("City,State,Date\n")),
		upload("no_zip", `source = "${path.cwd}/text.zip"`),
		upload("legacy", `source = "${path.cwd}/legacy.cmf"`))
	w.file("text.zip", austinChange)
	w.file("legacy.cmf", "Def:City*,State*,Unit\nZ\xfcrich,ZH,C\n")
	w.plan().fails("Line 4: it has 3 cells, but the Def: line names 5", `Line 5: "7/28/2013" is no ISO 8601 date`, "More lines that are wrong: 2.",
		"Line 1: it is neither a comment nor the Def: line", "It is no zip", "The file is not UTF-8", `"Zürich,ZH,C"`)

	w.configure(upload("neither", ""), upload("sheet", `source = "prices.xlsx"`)).run("validate").
		fails("Nothing to upload", `"prices.xlsx" does not end in .cdf, .cmf or .zip`)
	s.wantNoWrites()
}

func TestUploadIsNeverSentTwice(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		fault              mockserver.FaultKind
		setting, attribute string
		posts, stored      int
		wantError          []string
	}{
		"stored, but the answer is lost": {fault: mockserver.FaultDropAfter, posts: 1, stored: 1},
		"stored, but out of time":        {fault: mockserver.FaultStallAfter, attribute: `timeouts = { create = "2s" }`, posts: 1, stored: 1},
		"not stored":                     {fault: mockserver.FaultErrorBefore, posts: 1, wantError: []string{"The outcome is unknown", "is not among the feed's files", "not sent a second time"}},
		"read only":                      {setting: "read_only = true", wantError: []string{"not sent, because read_only is set"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newServer(t)
			s.Inject(mockserver.Fault{Kind: c.fault, Method: http.MethodPost})
			applied := s.workspace(c.setting).configure(weatherUpload(inline(austinChange), c.attribute)).apply()
			if c.wantError != nil {
				applied.fails(c.wantError...)
			} else {
				applied.succeeds()
			}
			s.wantRequests(c.posts, http.MethodPost, "/providers/LIM/items")
			s.wantUploads(c.stored)
		})
	}
}

func TestTriggersUploadAFileThatIsRewrittenDuringTheApply(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	writer := func(text string) string {
		return fmt.Sprintf(`
resource "terraform_data" "writer" {
  triggers_replace = %s
  provisioner "local-exec" {
    command     = "printf %%s \"$TEXT\" > change.cdf"
    environment = { TEXT = self.triggers_replace }
  }
}`, wording.HCLString(text))
	}
	upload := weatherUpload(fromChangeFile, "partial = true", "triggers = { file = terraform_data.writer.id }")
	w := s.workspace()
	w.configure(writer(austinChange), upload).apply().succeeds()

	later := strings.ReplaceAll(austinChange, "71.543", "70")
	w.configure(writer(later), upload).converges()
	w.wantOutput("upload", fmt.Sprintf(`[%q, "%x"]`, s.wantUploads(2)[1], sha256.Sum256([]byte(later))))
}

func TestThePlanWarnsOfLinesThatMayNotBeSentAsMeant(t *testing.T) {
	t.Parallel()
	const lines = "#2 Pier,TX,2013-07-27,1,2\n26-Mar,TX,2013-07-27,1,2\n#3 Pier,TX,2013-07-27,1,2\n"
	newServer(t).workspace().configure(weatherUpload(inline(austinChange+lines))).plan().hasChanges().says(
		"A line of data will be sent as a comment", `Line 3 has the cells of a data line`, `write it in quotes: "#2 Pier"`, "There are 2 such lines.",
		"A key looks like a date", `Line 4 has the key "26-Mar"`)
}
