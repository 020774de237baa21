package mockserver

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"time"
)

// upload stores a zip of data files, or nothing if any line of it is wrong.
func (s *Server) upload(c call) response {
	p := c.params()
	p.require("id", "feed", "type")
	itemType, partial := p.choice("type", "cf"), p.boolean("partial", false)
	if err := cmp.Or(p.err, c.expect(mediaBytes)); err != nil {
		return badRequest(err)
	}
	f, err := s.subscribedFeed(p.text("feed"))
	if err != nil {
		return badRequest(err)
	}
	records, err := readArchive(c.Body, f)
	if err != nil {
		return badRequest(err)
	}

	for _, r := range records {
		s.addKey(f.Name, r.key)
		if r.date.IsZero() {
			s.data().uploadMetadata(f, r, partial)
		} else {
			s.data().uploadValues(f, r, partial, c.now)
		}
	}
	s.data().addItem(Item{Feed: f.Name, ID: p.text("id"), Type: itemType, Stored: c.now, Data: c.Body})
	return done()
}

// uploadValues turns a column without a value into NaN, unless the upload is partial.
func (m *market) uploadValues(f *feed, r dataRecord, partial bool, now time.Time) {
	for _, column := range f.Columns {
		if value, given := r.values[column]; given || !partial {
			m.add(refer(f.Name, r.key), column, point{date: r.date, value: cmp.Or(value, nan), inserted: now})
		}
	}
}

func (m *market) uploadMetadata(f *feed, r dataRecord, partial bool) {
	ref := refer(f.Name, r.key)
	if !partial || m.metadata[ref] == nil {
		m.metadata[ref] = map[string]string{}
	}
	maps.Copy(m.metadata[ref], r.values)
}

func readArchive(body []byte, f *feed) ([]dataRecord, error) {
	archive, err := zip.NewReader(bytes.NewReader(body), int64(len(body)))
	if err != nil {
		return nil, fmt.Errorf("the upload must be a zip: %w", err)
	}
	if len(archive.File) == 0 {
		return nil, errors.New("the zip is empty")
	}
	var records []dataRecord
	room := uint64(maxBodySize)
	for _, file := range archive.File {
		// The zip reader fails a file that outgrows the size it declares.
		if file.UncompressedSize64 > room {
			return nil, fmt.Errorf("the zip holds more than %d MiB", maxBodySize>>20)
		}
		room -= file.UncompressedSize64
		more, err := readArchived(file, f)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		records = append(records, more...)
	}
	return records, nil
}

func readArchived(file *zip.File, f *feed) ([]dataRecord, error) {
	ext := fold(path.Ext(file.Name))
	if ext != ".cdf" && ext != ".cmf" {
		return nil, errors.New("only .cdf and .cmf files can be uploaded")
	}
	r, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	return parseDataFile(content, f, ext == ".cdf")
}
