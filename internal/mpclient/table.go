package mpclient

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/series"

	"golang.org/x/text/encoding/charmap"
)

const mimeCSV = "text/csv"

// ParseDelimiter reads the delimiter of an answer: one character, or the name of
// one that a list can have.
func ParseDelimiter(text string) (rune, error) {
	character := series.Delimiter.Canonical(text)
	r, size := utf8.DecodeRuneInString(character)
	if size != len(character) || r == utf8.RuneError || r != '\t' && !unicode.IsPrint(r) ||
		unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(`"().-+`, r) {
		return 0, fmt.Errorf(`%q cannot separate cells: write one of %q, or one character that values do not hold, such as ";"`, text, series.DelimiterNames())
	}
	return r, nil
}

// delimiterParameter is blank for the zero rune.
func delimiterParameter(delimiter rune) string {
	if delimiter == 0 {
		return ""
	}
	return string(delimiter)
}

var (
	noData    = regexp.MustCompile(`^\s*(\{\s*\}|\[\s*\]|null|"")?\s*$`)
	jsonStart = regexp.MustCompile(`^\s*(\{\s*"|\[\s*[{\["])`)
)

// vetTable takes anything but JSON, which a server sends in place of a table
// only to say that there is no data, or that it has failed.
func (c *Client) vetTable(r request) vet {
	return func(head []byte) (bool, error) {
		head = bytes.TrimPrefix(head, byteOrderMark)
		if jsonStart.Match(head) {
			return false, c.unexpected(r, "it is JSON, not a table", head)
		}
		return len(head) < sniffLength && noData.Match(head), nil
	}
}

// unexpected is notData with the start of the answer, which may say what failed.
func (c *Client) unexpected(r request, why string, head []byte) error {
	failure := r.failure(0, fmt.Errorf("%w: %s", ErrNotData, why))
	failure.Message = c.secrets.plain(string(head))
	return failure
}

// fetchText returns a text as it is served, or "" if there is no data.
func (c *Client) fetchText(ctx context.Context, r request, check vet) (string, error) {
	body, err := c.fetchResult(ctx, r)
	if err != nil {
		return "", err
	}
	if empty, err := check(body[:min(len(body), sniffLength)]); empty || err != nil {
		return "", err
	}
	return decodeText(body), nil
}

// decodeText falls back on Tomcat's default charset, as Terraform's strings must
// be UTF-8.
func decodeText(body []byte) string {
	if body = bytes.TrimPrefix(body, byteOrderMark); !utf8.Valid(body) {
		body, _ = charmap.Windows1252.NewDecoder().Bytes(body) // it takes every byte
	}
	return string(body)
}

// maxLineCells bounds a line, which encoding/csv holds whole before it can be counted.
const maxLineCells = 100_000

// csvLines yields the cells of each line that is not blank. An error ends it.
func csvLines(text string, delimiter rune) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for line := range strings.Lines(text) {
			if len(line) > maxLineCells && strings.Count(line, string(delimiter)) > maxLineCells {
				yield(nil, resultTooLarge(fmt.Sprintf("a line is over the limit of %d cells", maxLineCells)))
				return
			}
		}
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = delimiter, true, -1
		for {
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			if err == nil && len(cells) == 1 && strings.TrimSpace(cells[0]) == "" {
				continue
			}
			if !yield(cells, err) || err != nil {
				return
			}
		}
	}
}

// unreadable is the error for an answer that a parser has refused.
func (r request) unreadable(err error) error {
	if errors.Is(err, ErrTooLarge) {
		return r.failure(0, err)
	}
	return r.notData(err.Error())
}

// Point is a data point as it was served, or "" where that was NaN or blank.
type Point string

func pointOf(text string) Point {
	if text = strings.TrimSpace(text); strings.EqualFold(text, "NaN") {
		return ""
	}
	return Point(text)
}
