package lenient

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// JSONRecords gives add each item of an array, or a document that is one record.
func JSONRecords(doc Value, add func(map[string]string) error) error {
	doc = doc.Unwrap()
	items := doc.Items()
	if len(items) > 0 && !items[0].IsObject() && !items[0].IsArray() {
		items = []Value{doc}
	}
	for _, item := range items {
		record := item.Record()
		if !item.IsObject() {
			record = RecordOf(nil, item.Leaves())
		}
		if err := add(record); err != nil {
			return err
		}
	}
	return nil
}

// XMLRecords gives add each child of the root. Its fields are the attributes
// and the elements without children, at whatever depth they are.
func XMLRecords(document string, add func(map[string]string) error) error {
	const recordDepth, maxDepth = 2, 100
	decoder := xml.NewDecoder(strings.NewReader(document))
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
		case len(record) > MaxLineCells:
			return ErrTooWide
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
				err = add(record)
			}
			depth, isLeaf = depth-1, false
		}
		if err != nil {
			return err
		}
	}
}

// RecordOf loses no cell: one without a name goes by its position.
func RecordOf(names, cells []string) map[string]string {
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
