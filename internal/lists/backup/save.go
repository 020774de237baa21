package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/text/atomicfile"
)

// FolderVariable is the environment variable that turns on backups before writes.
const FolderVariable = "MARKETPLACE_BACKUP_DIR"

// longestStem keeps a file's name within the 255 bytes of every file system.
const longestStem = 50

// Save reads a list, and writes it to a new file in the folder, which it makes
// if need be. A list that is gone gives mpclient.ErrListMissing.
func Save(ctx context.Context, client *mpclient.Client, folder, list string) (file string, err error) {
	served, err := client.ServedList(ctx, list)
	if err != nil {
		return "", err
	}
	now := time.Now().UTC().Truncate(time.Second)
	data, err := encode(header{Format: formatName, Version: formatVersion, Endpoint: client.Endpoint(), Time: now, Name: list, Masked: served.Masked}, served)
	if err != nil {
		return "", err
	}

	base := filepath.Join(folder, stem(list)+"-"+now.Format("20060102T150405Z"))
	file = base + ".json"
	for n := 2; ; n++ {
		err := atomicfile.Create(file, data)
		failure, _ := errors.AsType[*fs.PathError](err)
		switch {
		case err == nil:
			return file, nil
		case failure == nil:
			return "", &FolderError{folder, err}
		case failure.Path != file || !errors.Is(err, fs.ErrExist):
			return "", &FolderError{folder, failure.Err}
		}
		file = fmt.Sprintf("%s_%d.json", base, n)
	}
}

// BeforeWrites returns a publisher.Manager's SaveBackup, which is nil for a blank folder.
func BeforeWrites(client *mpclient.Client, folder string) func(ctx context.Context, list string) (string, error) {
	if strings.TrimSpace(folder) == "" {
		return nil
	}
	return func(ctx context.Context, list string) (string, error) {
		file, err := Save(ctx, client, folder, list)
		if errors.Is(err, mpclient.ErrListMissing) {
			return "", nil // nothing can be taken from it
		}
		return file, err
	}
}

// FolderError is a failure of the local disk, not of the server.
type FolderError struct {
	Folder string
	Err    error
}

func (e *FolderError) Error() string {
	return fmt.Sprintf("no file can be written in the folder %q: %v", e.Folder, e.Err)
}

func (e *FolderError) Unwrap() error { return e.Err }

// stem is for people to recognise a file by. The list's true name is inside.
func stem(list string) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, list))
	return string(runes[:min(len(runes), longestStem)])
}
