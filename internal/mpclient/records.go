package mpclient

import (
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/series"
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

// readCSV takes the settings of the list that published the text.
func (b *recordCollector) readCSV(delimiter rune, settings series.Settings) error {
	var names []string
	var table lenient.Layout
	first := true
	for cells, err := range lenient.CSVLines(b.Text, delimiter) {
		if err != nil {
			return err
		}
		if first {
			first = false
			if isContentHeader(settings, cells) {
				names, table = cells, lenient.LayoutOf(cells, delimiter, settings)
				continue
			}
			table = lenient.LayoutWithoutHeader(b.Text, delimiter)
		}
		if mended, ok := table.Mend(cells); ok {
			err = b.add(lenient.RecordOf(names, mended))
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
