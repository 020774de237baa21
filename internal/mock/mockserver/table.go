package mockserver

import (
	"fmt"
	"html"
	"net/http"
	"strings"
)

// table is an answer made of records with the same fields.
type table struct {
	fields  []string
	records [][]string
}

func (t *table) add(record ...string) {
	t.records = append(t.records, record)
}

// tabulate answers in CSV if that is asked for, else in JSON.
func (s *Server) tabulate(c call, root string, t table) response {
	if s.answersInCSV(c) {
		return respond(http.StatusOK, mediaCSV, t.csv(",", true))
	}
	records := make(array, len(t.records))
	for i, record := range t.records {
		var o object
		for j, field := range t.fields {
			o = o.with(field, record[j])
		}
		records[i] = o
	}
	return s.document(root, records)
}

func (t table) csv(delimiter string, header bool) []byte {
	var b []byte
	if header {
		b = appendLine(b, t.fields, delimiter)
	}
	for _, record := range t.records {
		b = appendLine(b, record, delimiter)
	}
	return b
}

func appendLine(b []byte, cells []string, delimiter string) []byte {
	for i, cell := range cells {
		if i > 0 {
			b = append(b, delimiter...)
		}
		if strings.ContainsAny(cell, delimiter+"\"\r\n") {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		b = append(b, cell...)
	}
	return append(b, '\n')
}

func (t table) xml() []byte {
	b := []byte(`<?xml version="1.0" encoding="UTF-8"?>` + "\n<records>\n")
	for _, record := range t.records {
		b = append(b, "<record>"...)
		for i, field := range t.fields {
			b = fmt.Appendf(b, "<%s>%s</%[1]s>", field, html.EscapeString(record[i]))
		}
		b = append(b, "</record>\n"...)
	}
	return append(b, "</records>\n"...)
}
