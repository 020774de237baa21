// Package atomicfile writes files so that a reader, or a run that is cut short,
// never meets half of one. It makes the folders that are missing.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Draft is a file that takes its name only when it is committed.
type Draft struct {
	*os.File
	path string
}

// NewDraft starts a file in path's folder, as a rename is atomic only there. A
// file that is at path passes on its permissions. Unlike os.CreateTemp, it leaves
// those of a new file to the umask.
func NewDraft(path string) (*Draft, error) {
	mode := os.FileMode(0o666)
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return nil, errors.New("a folder or a device has that name")
		}
		mode = old.Mode().Perm()
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".marketplace-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		failure.Path = path // the draft's name would mean nothing to the user
		return nil, failure
	}
	return &Draft{File: file, path: path}, err
}

// Commit puts the draft in place of whatever file has its name.
func (d *Draft) Commit() error {
	if err := d.finish(); err != nil {
		return err
	}
	return os.Rename(d.Name(), d.path)
}

// commitNew puts the draft in place unless its name is taken.
func (d *Draft) commitNew() error {
	if err := d.finish(); err != nil {
		return err
	}
	if os.Link(d.Name(), d.path) == nil {
		return nil
	}
	if _, err := os.Lstat(d.path); err == nil {
		return &fs.PathError{Op: "create", Path: d.path, Err: fs.ErrExist}
	}
	// Some file systems have no links.
	return os.Rename(d.Name(), d.path)
}

func (d *Draft) finish() error { return errors.Join(d.Sync(), d.Close()) }

// Discard removes what is left of the draft. It does no harm after a commit.
func (d *Draft) Discard() {
	_ = d.Close()
	_ = os.Remove(d.Name())
}

// Write makes or replaces a file. Through a symbolic link it replaces the target.
func Write(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return write(path, data, (*Draft).Commit)
}

// Create makes a file, and gives fs.ErrExist if there is one already.
func Create(path string, data []byte) error { return write(path, data, (*Draft).commitNew) }

func write(path string, data []byte, commit func(*Draft) error) error {
	draft, err := NewDraft(path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if _, err := draft.Write(data); err != nil {
		return err
	}
	return commit(draft)
}
