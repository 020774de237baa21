// Package backup saves a publisher list to a file, and puts back what a list has
// lost since.
//
// A backup is stored data: every later release must open it. It holds the
// server's answers and not our reading of them, so that it stays whole where
// that reading is wrong.
package backup

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/textfile"
)

// MaxSize is the largest backup that is read, in bytes. It holds two answers of
// the largest size that the client takes.
const MaxSize = 520 << 20

const (
	formatName    = "marketplace-backup"
	formatVersion = 1
)

type header struct {
	Format   string    `json:"format"`
	Version  int       `json:"format_version"`
	Endpoint string    `json:"endpoint"`
	Time     time.Time `json:"time"`
	Name     string    `json:"name"`
	Masked   bool      `json:"password_masked,omitempty"`
	// Checksum is absent from the first release's backups. That release ignores it, so the version stays.
	Checksum string `json:"checksum"`
}

// encode joins the answers in by hand, as encoding/json would respace and escape them.
func encode(h header, served mpclient.ServedList) (_ []byte, err error) {
	if h.Checksum, err = checksum(served); err != nil {
		return nil, err
	}
	head, err := json.MarshalIndent(h, "", "  ")
	if err != nil {
		return nil, err
	}
	return fmt.Appendf(head[:len(head)-len("\n}")], ",\n  \"list\": %s,\n  \"configuration\": %s\n}\n", served.List, served.Configuration), nil
}

// Backup is a list as it was at one time.
type Backup struct {
	*mpclient.List
	Endpoint string
	Time     time.Time
	// Masked says that the list held the password, which the backup has as "***".
	Masked bool
	// HasChecksum is false if only the backup's shape could be checked.
	HasChecksum bool
	// configuration is the answer that has the mappings.
	configuration *mpclient.List
}

// Open reads a backup, also one that an editor has saved again.
func Open(path string) (*Backup, error) { return open(path, MaxSize) }

func open(path string, limit int) (*Backup, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the backup cannot be opened: %w. Give the path of a saved file, such as backups/NAME-TIME.json", err)
	}
	defer file.Close()
	raw, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err != nil {
		return nil, fmt.Errorf("the backup cannot be read: %w. Name one of the files that a backup has saved", err)
	}
	if len(raw) > limit {
		return nil, fmt.Errorf("%s is over the limit of %d MiB for a backup. Check that it is the right file", path, limit>>20)
	}
	b, err := decode(raw)
	if err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	return b, nil
}

// decode gives errors that go on from the file's name.
func decode(raw []byte) (*Backup, error) {
	notBackup := errors.New(`is not a backup. Name a file that "marketplace backup" has saved, or one that an apply has left in backups/ or the provider's backup_dir`)
	damaged := func(why string) error {
		return fmt.Errorf("is damaged: %s. Use another copy of it, or an earlier backup", why)
	}

	text, err := textOf(raw)
	if err != nil && !bytes.Contains(raw, []byte(formatName)) {
		return nil, notBackup
	}
	if err != nil {
		return nil, damaged("a part of it is not text")
	}
	var file struct {
		header
		List          json.RawMessage `json:"list"`
		Configuration json.RawMessage `json:"configuration"`
	}
	err = json.Unmarshal([]byte(text), &file)
	syntax, invalid := errors.AsType[*json.SyntaxError](err)
	switch {
	case strings.TrimSpace(text) == "":
		return nil, damaged("it is empty")
	case invalid && strings.Contains(text, formatName):
		if int(syntax.Offset) >= len(text) {
			return nil, damaged("it is cut short")
		}
		return nil, damaged(fmt.Sprintf("it is not valid JSON at byte %d", syntax.Offset))
	case file.Format != formatName:
		return nil, notBackup
	case file.Version > formatVersion:
		return nil, fmt.Errorf("has the format version %d, and this release reads up to %d. Use a newer release of this command", file.Version, formatVersion)
	case err != nil || file.Version < 1 || file.Endpoint == "" || file.Time.IsZero() || series.CheckListName(file.Name) != nil:
		return nil, damaged("its version, endpoint, time or name is missing or wrong")
	}

	b := &Backup{Endpoint: file.Endpoint, Time: file.Time, Masked: file.Masked, HasChecksum: file.Checksum != ""}
	served := mpclient.ServedList{List: file.List, Configuration: file.Configuration}
	if b.List, b.configuration, err = served.Decode(file.Name); err != nil {
		return nil, damaged(err.Error())
	}
	if !b.HasChecksum {
		err = b.checkShape([]byte(text), served)
	} else if sum, _ := checksum(served); sum != file.Checksum {
		err = errors.New("what it holds does not match its checksum")
	}
	if err != nil {
		return nil, damaged(err.Error())
	}
	b.Settings = b.Settings.Over(b.configuration.Settings)
	return b, nil
}

// textOf takes a file that is as it was written without a look at its characters,
// as a list may hold any.
func textOf(raw []byte) (string, error) {
	if utf8.Valid(raw) && json.Valid(raw) {
		return string(raw), nil
	}
	return textfile.Decode(raw)
}

// RowsWithoutColumns returns the rows that no restore can post. A server may hold
// such a row, so only a checksum tells it from damage.
func (b *Backup) RowsWithoutColumns() []series.Row {
	return slices.DeleteFunc(slices.Clone(b.Rows), func(row series.Row) bool { return len(series.ParseColumns(row.Columns)) > 0 })
}

// Attachments returns the list's mappings and output columns, as JSON by field name.
func (b *Backup) Attachments() map[string]string { return b.configuration.Attachments() }
