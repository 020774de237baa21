package mpclient

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/moment"
)

// Records is an answer whose fields the guide does not fix.
type Records struct {
	// Text is the answer as it was served.
	Text string
	// Records go by the server's own field names or, where it gives none, by
	// position from "1".
	Records []map[string]string
	// LeftOut holds the lines that have no record, because their surplus cells
	// cannot be placed with certainty.
	LeftOut []string
}

// recordCollector reads a text into records, within the limits of a result.
type recordCollector struct {
	Records
	tally  Tally
	redact func(string) string
}

func (c *Client) collectRecords(text string) *recordCollector {
	return &recordCollector{Records: Records{Text: text}, tally: Tally{size: len(text)}, redact: c.Redact}
}

func (b *recordCollector) add(record map[string]string) error {
	for name, text := range record {
		record[name] = b.redact(text) // in the text, an escape may have hidden it
	}
	b.Records.Records = append(b.Records.Records, record)
	return b.tally.addRecord(record)
}

func (b *recordCollector) readJSON(doc value) error {
	doc = doc.unwrap()
	items := doc.items()
	if len(items) > 0 && !items[0].isObject() && !items[0].isArray() {
		items = []value{doc}
	}
	for _, item := range items {
		record := item.record()
		if !item.isObject() {
			record = recordOf(nil, item.leaves())
		}
		if err := b.add(record); err != nil {
			return err
		}
	}
	return nil
}

// readCSV takes the settings of the list that published the text.
func (b *recordCollector) readCSV(delimiter rune, settings series.Settings) error {
	var names []string
	var table layout
	first := true
	for cells, err := range csvLines(b.Text, delimiter) {
		if err != nil {
			return err
		}
		if first {
			first = false
			if isContentHeader(settings, cells) {
				names, table = cells, layoutOf(cells, delimiter, settings)
				continue
			}
			table = layoutWithoutHeader(b.Text, delimiter)
		}
		if mended, ok := table.mend(cells); ok {
			err = b.add(recordOf(names, mended))
		} else {
			b.LeftOut = append(b.LeftOut, b.redact(strings.Join(cells, string(delimiter))))
			err = b.tally.Add(1, 0)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// recordOf loses no cell: one without a name goes by its position.
func recordOf(names, cells []string) map[string]string {
	record := make(map[string]string, len(cells))
	for i, cell := range cells {
		var name string
		if i < len(names) {
			name = strings.TrimSpace(names[i])
		}
		if name == "" {
			name = strconv.Itoa(i + 1)
		}
		put(record, name, cell)
	}
	return record
}

// put keeps both fields when a name repeats: the later gets its position added.
func put(record map[string]string, name, text string) {
	for _, taken := record[name]; taken; _, taken = record[name] {
		name += "_" + strconv.Itoa(len(record)+1)
	}
	record[name] = text
}

// readXML takes each child of the root as a record. Its fields are the attributes
// and the elements without children, at whatever depth they are.
func (b *recordCollector) readXML() error {
	const recordDepth, maxDepth = 2, 100
	decoder := xml.NewDecoder(strings.NewReader(b.Text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decoded already

	var record map[string]string
	var text []byte
	depth, isLeaf := 0, false
	for {
		token, err := decoder.Token()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil, depth > maxDepth:
			line, _ := decoder.InputPos()
			return fmt.Errorf("it is not valid XML at line %d", line)
		case len(record) > maxLineCells:
			return errResultValues
		}

		switch token := token.(type) {
		case xml.StartElement:
			if depth++; depth <= recordDepth {
				record = map[string]string{}
			}
			for _, attribute := range token.Attr {
				put(record, attribute.Name.Local, attribute.Value)
			}
			text, isLeaf = text[:0], true
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if text = bytes.TrimSpace(text); isLeaf && (depth > recordDepth || len(text) > 0) {
				put(record, token.Name.Local, string(text))
			}
			if depth == recordDepth {
				err = b.add(record)
			}
			depth, isLeaf = depth-1, false
		}
		if err != nil {
			return err
		}
	}
}

// instantOf returns a served date-time, or the zero time if it is none.
func instantOf(text string) time.Time {
	m, _ := moment.Parse(text)
	return m.Instant()
}
