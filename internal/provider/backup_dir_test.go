package provider

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/text/plaintext"
)

func backupDir(folder string) string { return fmt.Sprintf("backup_dir = %q", folder) }

// wantBackups returns the files of a folder, oldest first.
func wantBackups(t *testing.T, folder string, want int) []string {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(folder, "*"))
	if len(files) != want {
		t.Fatalf("the backups are %q, want %d", files, want)
	}
	return files
}

func TestAListIsSavedOnceBeforeTheFirstRequestThatCanTakeFromIt(t *testing.T) {
	t.Parallel()
	s, folder := newServer(t), filepath.Join(t.TempDir(), "our backups")
	w := s.workspace(backupDir(folder))
	w.configure(deskList(rates("AUD", "BGN"))).apply().succeeds()
	s.AddMapping("desk", "mid = Rate")
	w.configure(deskList(rates("AUD", "BGN", "CAD"))).apply().succeeds()
	w.configure(deskList(rates("CAD"), `description = "New"`)).plan().hasChanges()
	wantBackups(t, folder, 0)

	var unsaved atomic.Int32
	s.OnRequest(func(r mockserver.Request) {
		if files, _ := os.ReadDir(folder); r.Method != http.MethodGet && len(files) == 0 {
			unsaved.Add(1)
		}
	})
	w.apply().succeeds()
	s.wantRequests(1, http.MethodPut, "/lists/desk")
	s.wantCells("desk", "CAD Rate")
	saved, err := backup.Open(wantBackups(t, folder, 1)[0])
	if err != nil {
		t.Fatal(err)
	}
	if unsaved.Load() > 0 || len(saved.Rows) != 3 || saved.Settings["description"] != "" || saved.Attachments()["mappings"] != `["mid = Rate"]` {
		t.Errorf("%d writes came before the backup, which holds %s", unsaved.Load(), saved.JSON())
	}

	destroyed := w.apply("-destroy").succeeds()
	destroyed.says("mid = Rate", plaintext.Command("marketplace restore", wantBackups(t, folder, 2)[1]))
}

func TestWhatCannotBeSavedIsNotChanged(t *testing.T) {
	t.Parallel()
	for name, config := range map[string]string{
		"a removed row":  deskList(`rows = {}`),
		"other columns":  deskList(future("Low")),
		"a new setting":  deskList(future("Open,High"), `description = "New"`),
		"a deleted list": "",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newServer(t).putDesk(mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,High"})
			w := s.workspace(backupDir("backup_dir_test.go")).adopt(deskList())
			w.configure(config).apply().fails("its backup failed", `the folder "backup_dir_test.go"`, "MARKETPLACE_BACKUP_DIR").omits("by hand")
			s.wantNoWrites()
		})
	}
}

func TestAnErrorAboutLostContentNamesTheBackup(t *testing.T) {
	t.Parallel()
	held := []mockserver.Row{rate("AUD"), {Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,High", CompanyMdColumns: "book"}}
	for name, c := range map[string]struct {
		variations   []string
		config, loss string
	}{
		"rows":   {[]string{"delete-row-wipes"}, deskList(future("Open,High")), "removed rows that it was not meant to"},
		"fields": {[]string{"replace-rows", "drop-company-columns"}, deskList(future("Open")), "dropped fields"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			failed := newServer(t, c.variations...).putDesk(held...).workspace(backupDir(folder)).adopt(c.config).apply()
			failed.fails(c.loss, plaintext.Command("marketplace restore", wantBackups(t, folder, 1)[0]))
		})
	}
}

func TestRowResourcesShareABackupInTheFolderOfTheVariable(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("ZAR"))
	w := pluginWorkspace(t, backup.FolderVariable+"=saved")
	rows := []string{listRow("aud", onNamedDesk, rateOf(`"AUD"`)), listRow("bgn", onNamedDesk, rateOf(`"BGN"`)), listRow("cad", onNamedDesk, rateOf(`"CAD"`))}
	w.configure(append(rows, s.providerBlock())...).apply().succeeds()

	w.configure(s.providerBlock(backupDir("")), rows[0], rows[1]).apply().succeeds()
	wantBackups(t, filepath.Join(w.dir, "saved"), 0)
	w.configure(s.providerBlock()).apply("-parallelism=1").succeeds()
	wantBackups(t, filepath.Join(w.dir, "saved"), 1)
	s.wantCells("desk", "ZAR Rate")
}
