package datafile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"terraform-provider-marketplace/internal/text/textfile"
)

const zipExtension = ".zip"

// Payload is checked data for one upload.
type Payload struct {
	// SHA256 is that of a file's plain form, or of a zip as it is.
	SHA256 string
	// Blanks counts the blank value cells of CDF files.
	Blanks int
	// Guess is the first that a File has.
	Guess string
	Doubts

	file File
	// zipped is a zip as it was given. repack says that its files are not plain.
	zipped []byte
	repack bool
}

// CheckName refuses a path whose extension is none that Load takes.
func CheckName(name string) error {
	if kind := kindOf(name); kind != CDF && kind != CMF && kind != zipExtension {
		return fmt.Errorf("%q does not end in .cdf, .cmf or .zip: rename the file, or give its text as content", name)
	}
	return nil
}

func kindOf(name string) Kind { return Kind(strings.ToLower(filepath.Ext(name))) }

// FromText checks the text of a CDF or CMF file.
func FromText(text string) (Payload, error) { return fromFile([]byte(text), AnyKind) }

// Load checks a .cdf, .cmf or .zip file. For a missing one, the error is an
// fs.ErrNotExist.
func Load(name string) (Payload, error) {
	if err := CheckName(name); err != nil {
		return Payload{}, err
	}
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return Payload{}, err
	case !info.Mode().IsRegular():
		return Payload{}, errors.New("it is a folder or a device: give the path of one file, which may be a zip of several")
	case info.Size() > MaxSize:
		return Payload{}, fmt.Errorf("the file is too large: %w", ErrTooLarge)
	}
	raw, err := os.ReadFile(name)
	if err != nil {
		return Payload{}, err
	}
	if kindOf(name) == zipExtension {
		return fromZip(raw)
	}
	return fromFile(raw, kindOf(name))
}

func fromFile(raw []byte, kind Kind) (Payload, error) {
	if bytes.HasPrefix(raw, []byte("PK\x03\x04")) {
		return Payload{}, errors.New("it is a zip or a workbook, not text: name a zip .zip, and save a workbook as CSV with a name that ends in .cdf or .cmf")
	}
	file, err := Parse(raw, kind)
	if err != nil {
		return Payload{}, err
	}
	return Payload{SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(file.Text))), Blanks: file.datedBlanks(), Guess: file.Guess, Doubts: file.Doubts, file: file}, nil
}

func (f File) datedBlanks() int {
	if f.Kind == CMF {
		return 0
	}
	return f.Blanks
}

func fromZip(zipped []byte) (Payload, error) {
	p := Payload{SHA256: fmt.Sprintf("%x", sha256.Sum256(zipped)), zipped: zipped}
	clutter, err := eachFile(zipped, func(name string, raw []byte, file File) error {
		p.addFrom(name, file.Doubts)
		p.Blanks, p.Guess = p.Blanks+file.datedBlanks(), cmp.Or(p.Guess, file.Guess)
		// The guide's own uploader writes CRLF.
		p.repack = p.repack || string(bytes.ReplaceAll(raw, []byte("\r\n"), []byte("\n"))) != file.Text
		return nil
	})
	p.repack = p.repack || clutter
	return p, err
}

// Zip returns what to send. A lone file is named after the zip; a zip whose files
// are plain is sent as it is.
func (p Payload) Zip(name string) ([]byte, error) {
	if p.zipped != nil && !p.repack {
		return p.zipped, nil
	}
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	add := func(name string, _ []byte, file File) error {
		w, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(w, file.Text)
		}
		return err
	}

	var err error
	if p.zipped != nil {
		_, err = eachFile(p.zipped, add)
	} else {
		err = add(strings.TrimSuffix(name, zipExtension)+string(p.file.Kind), nil, p.file)
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		return nil, err
	}
	return zipped.Bytes(), nil
}

// eachFile checks the files of a zip, one at a time. clutter reports that it also
// holds folders, or what a file manager adds.
func eachFile(zipped []byte, visit func(name string, raw []byte, file File) error) (clutter bool, err error) {
	archive, err := zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))
	if err != nil {
		return false, cmp.Or(textfile.CheckGitLeftovers(string(zipped)), errors.New("it is no zip, or a damaged one: zip the files again"))
	}

	var entries []*zip.File
	var total uint64
	for _, entry := range archive.File {
		// The reader fails a file that outgrows the size it declares.
		total += entry.UncompressedSize64
		switch kind := kindOf(entry.Name); {
		case entry.UncompressedSize64 > MaxSize || total > MaxUnzippedSize:
			return false, fmt.Errorf("the zip holds too much: %w", ErrTooLarge)
		case isClutter(entry):
			clutter = true
		case kind != CDF && kind != CMF:
			return false, fmt.Errorf("the zip holds %.80q, which is no .cdf or .cmf file: rename it or take it out", entry.Name)
		default:
			entries = append(entries, entry)
		}
	}
	if len(entries) == 0 {
		return false, errors.New("the zip holds no .cdf or .cmf file: put at least one in it")
	}

	for _, entry := range entries {
		raw, err := unzip(entry)
		if err != nil {
			return false, fmt.Errorf("%.80q cannot be unzipped: zip it again, without a password", entry.Name)
		}
		file, err := Parse(raw, kindOf(entry.Name))
		if err != nil {
			return false, &EntryError{Name: entry.Name, Err: err}
		}
		if err := visit(entry.Name, raw, file); err != nil {
			return false, err
		}
	}
	return clutter, nil
}

// EntryError is what is wrong with a file in a zip.
type EntryError struct {
	Name string
	Err  error
}

func (e *EntryError) Error() string { return fmt.Sprintf("in %.80q: %v", e.Name, e.Err) }
func (e *EntryError) Unwrap() error { return e.Err }

func isClutter(entry *zip.File) bool {
	base := path.Base(entry.Name)
	return entry.FileInfo().IsDir() || strings.HasPrefix(entry.Name, "__MACOSX/") || base == ".DS_Store" || base == "Thumbs.db"
}

func unzip(entry *zip.File) ([]byte, error) {
	r, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}
