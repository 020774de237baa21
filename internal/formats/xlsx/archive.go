package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"terraform-provider-marketplace/internal/text/celltext"
)

// No workbook from a spreadsheet comes near these bounds. They keep a small
// archive from costing minutes or gigabytes while it stays under the size limits.
const (
	mebibyte = 1 << 20

	maxUnzippedBytes = 256 * mebibyte
	maxIndexBytes    = 32 * mebibyte // a part that is decoded as a whole
	maxTokenBytes    = mebibyte      // one tag, or the text of one cell
	maxDepth         = 64
	maxAttributes    = 256
	maxElements      = 16_000_000
)

var (
	errUnzipsTooLarge = fmt.Errorf("the workbook is larger than the limit of %d MiB when unzipped; copy the rows into a workbook of their own, or save them as CSV",
		maxUnzippedBytes/mebibyte)
	errTokenTooLong = fmt.Errorf("a value is longer than %d MiB", maxTokenBytes/mebibyte)
)

func damaged(cause error) error {
	return fmt.Errorf("the workbook cannot be read (%w); open it and save it again as .xlsx or CSV", cause)
}

// archive streams the XML parts of a workbook, in memory and within bounds.
type archive struct {
	unread   map[string]*zip.File // by partName
	elements int
}

func openArchive(raw []byte) (*archive, error) {
	reader, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, damaged(err)
	}
	a := &archive{unread: map[string]*zip.File{}}
	// The declared sizes can be trusted: archive/zip fails a read that passes one.
	room := uint64(maxUnzippedBytes)
	for _, file := range reader.File {
		if file.UncompressedSize64 > room {
			return nil, errUnzipsTooLarge
		}
		room -= file.UncompressedSize64
		if a.has(file.Name) {
			return nil, damaged(fmt.Errorf("it holds %s twice", celltext.Quote(file.Name)))
		}
		a.unread[partName(file.Name)] = file
	}
	return a, nil
}

func partName(name string) string {
	return strings.ToLower(path.Join("/", strings.ReplaceAll(name, `\`, "/")))
}

func (a *archive) has(name string) bool {
	return a.unread[partName(name)] != nil
}

// open starts to read a part. No two names share one, so that the unzipped size bounds the work.
func (a *archive) open(name string) (*part, error) {
	file := a.unread[partName(name)]
	if file == nil {
		return nil, fmt.Errorf("%s is missing or used twice", celltext.Quote(name))
	}
	delete(a.unread, partName(name))
	return a.read(file)
}

// read starts on a part from its beginning.
func (a *archive) read(file *zip.File) (*part, error) {
	content, err := file.Open()
	if err != nil {
		return nil, err
	}
	p := &part{archive: a, file: file, window: io.LimitedReader{R: content}}
	p.decoder = xml.NewDecoder(&p.window)
	return p, nil
}

// decodePart reads the whole of a small part.
func decodePart[T relationshipsXML | workbookXML | stylesXML](a *archive, name string) (T, error) {
	var content T
	p, err := a.open(name)
	if err != nil {
		return content, err
	}
	if p.file.UncompressedSize64 > maxIndexBytes {
		return content, fmt.Errorf("%s is larger than %d MiB", celltext.Quote(name), maxIndexBytes/mebibyte)
	}
	if err := xml.NewTokenDecoder(p).Decode(&content); err != nil {
		return content, err
	}
	// The checksum is verified at the end of the part.
	for err == nil {
		_, err = p.Token()
	}
	if errors.Is(err, io.EOF) {
		return content, nil
	}
	return content, err
}

// part is one XML document of an archive. It holds nothing but memory, so it needs no closing.
type part struct {
	archive *archive
	file    *zip.File
	window  io.LimitedReader // what the decoder may read for one token
	decoder *xml.Decoder
	depth   int
}

// Token implements xml.TokenReader.
func (p *part) Token() (xml.Token, error) {
	p.window.N = maxTokenBytes
	token, err := p.decoder.Token()
	if p.window.N == 0 {
		return nil, errTokenTooLong
	}
	switch token := token.(type) {
	case xml.StartElement:
		if len(token.Attr) > maxAttributes {
			return nil, errors.New("an XML tag has too many attributes")
		}
		p.depth++
		p.archive.elements++
	case xml.EndElement:
		p.depth--
	}
	switch {
	case p.depth > maxDepth:
		return nil, errors.New("its XML is nested too deeply")
	case p.archive.elements > maxElements:
		return nil, fmt.Errorf("it has more than %d million XML elements", maxElements/1_000_000)
	}
	return token, err
}

// child returns the next element within the one that was opened at depth, at
// any level, and false once that one ends.
func (p *part) child(depth int) (xml.StartElement, bool, error) {
	for p.depth >= depth {
		token, err := p.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return xml.StartElement{}, false, err
		}
		if start, ok := token.(xml.StartElement); ok {
			return start, true, nil
		}
	}
	return xml.StartElement{}, false, nil
}

// appendText appends the text of the element that was just opened. In a rich
// string that is the text of its runs, without the reading aids of Japanese.
func (p *part) appendText(text []byte, element string) ([]byte, error) {
	depth, aidDepth := p.depth, 0
	for p.depth >= depth {
		token, err := p.Token()
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if element = token.Name.Local; element == "rPh" {
				aidDepth = p.depth
			}
		case xml.EndElement:
			if element = ""; p.depth < aidDepth {
				aidDepth = 0
			}
		case xml.CharData:
			if aidDepth == 0 && (element == "t" || element == "v") {
				text = append(text, token...)
			}
		}
		if len(text) > maxTokenBytes {
			return nil, errTokenTooLong
		}
	}
	return text, nil
}

func attribute(element xml.StartElement, name string) string {
	for _, attr := range element.Attr {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}
