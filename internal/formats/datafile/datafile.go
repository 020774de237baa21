// Package datafile reads the files that a feed takes as uploads: CDF for dated
// values, and CMF for metadata. It takes them as editors and spreadsheets save
// them, and gives the plain form that the API guide shows.
package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/text/celltext"
	"terraform-provider-marketplace/internal/text/textfile"
)

// The limits on what is read into memory.
const (
	// MaxSize bounds a file, a zip, and each file in a zip.
	MaxSize = 64 << 20
	// MaxUnzippedSize bounds the files of a zip together.
	MaxUnzippedSize = 256 << 20

	maxLineSize = 1 << 20
	maxProblems = 10
)

// ErrTooLarge is a file or a zip past the limits.
var ErrTooLarge = fmt.Errorf("the limit is %d MiB for a file or a zip, and %d MiB for all that a zip holds: "+
	"split the data into several uploads of whole lines, each with the Def: line",
	MaxSize>>20, MaxUnzippedSize>>20)

// Kind is a format, by its file extension.
type Kind string

// The formats. AnyKind leaves it to the Def: line: one that has a date is a CDF.
const (
	CDF     Kind = ".cdf"
	CMF     Kind = ".cmf"
	AnyKind Kind = ""
)

// File is a CDF or CMF file that has passed its checks.
type File struct {
	Kind Kind
	// Text is the plain form: UTF-8 with commas and "\n", and no blank lines or
	// spaces around values. Comments and the spacing of the Def: line are kept, so
	// that a plain file is its own plain form.
	Text string
	// Blanks counts the value cells that are blank.
	Blanks int
	// Guess is set for a file in a legacy code page, which does not say which. It
	// is the first line that is not ASCII, as read in Windows-1252.
	Guess string
	Doubts
}

// Problem is what is wrong with a line.
type Problem struct {
	Line int
	Err  error
}

func (p Problem) Error() string { return fmt.Sprintf("line %d: %v", p.Line, p.Err) }

// Problems lists the first lines that are wrong, and counts the rest.
type Problems struct {
	First []Problem
	More  int
}

func (p *Problems) Error() string {
	if more := len(p.First) - 1 + p.More; more > 0 {
		return fmt.Sprintf("%v (and %d more)", p.First[0], more)
	}
	return p.First[0].Error()
}

func (p *Problems) add(line int, err error) {
	if len(p.First) < maxProblems {
		p.First = append(p.First, Problem{line, err})
	} else {
		p.More++
	}
}

// Parse checks a file. What is wrong with its lines comes as *Problems.
func Parse(raw []byte, kind Kind) (File, error) {
	if len(raw) > MaxSize {
		return File{}, fmt.Errorf("the file is too large: %w", ErrTooLarge)
	}
	text, err := textfile.Decode(raw)
	if err == nil {
		err = textfile.CheckGitLeftovers(text)
	}
	if err != nil {
		return File{}, err
	}

	p := parser{file: File{Kind: kind}, delimiter: delimiterOf(text)}
	p.plain.Grow(len(text) + 1)
	var problems Problems
	for line := range strings.Lines(text) {
		p.line++
		if err := p.read(strings.TrimSuffix(line, "\n")); err != nil {
			if problems.add(p.line, err); p.definition == nil {
				break // without it, no other line can be judged
			}
		}
	}

	switch {
	case len(problems.First) > 0:
		return File{}, &problems
	case p.definition == nil:
		return File{}, errors.New("the file has no Def: line: " + definitionHint)
	case p.records == 0 && p.file.Commented.Count > 0:
		return File{}, fmt.Errorf("the file has no data to upload, since line %d starts with #, which makes it a comment: write %.60q in quotes if it is a key",
			p.file.Commented.Line, p.file.Commented.Key)
	case p.records == 0:
		return File{}, errors.New("the file has no data below its Def: line: add a line for each key, with the cells that it names")
	}
	p.file.Text, p.file.StrayTexts = p.plain.String(), strayTextsIn(p.columns)
	if !utf8.Valid(raw) && bytes.IndexByte(raw, 0) < 0 { // UTF-16 has zero bytes
		p.file.Guess = firstNonASCIILine(p.file.Text)
	}
	return p.file, nil
}

func firstNonASCIILine(text string) string {
	for line := range strings.Lines(text) {
		if utf8.RuneCountInString(line) < len(line) {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}

type parser struct {
	delimiter  rune
	definition *definition
	columns    []*valueColumn
	file       File
	plain      strings.Builder
	line       int
	records    int
}

func (p *parser) read(line string) error {
	if len(line) > maxLineSize {
		return fmt.Errorf("it is over the limit of %d MiB for a line: check the file's line ends", maxLineSize>>20)
	}
	if p.definition == nil && separatorHint.MatchString(line) {
		return nil
	}
	if comment, ok := commentIn(line, p.delimiter); ok {
		p.plain.WriteString(comment + "\n")
		return p.doubtComment(line)
	}
	cells, err := splitCells(line, p.delimiter)
	if err != nil || allBlank(cells) {
		return err
	}

	switch isDefinition := definitionStart.MatchString(cells[0]); {
	case isDefinition && p.definition != nil:
		return errors.New("it is a second Def: line: give each its own file, and set partial = true if they have different columns for one key, " +
			"or else each upload wipes the other's")
	case isDefinition:
		return p.define(cells)
	case p.definition == nil:
		return errors.New("it is neither a comment nor the Def: line: start a comment with #, and " + definitionHint)
	}
	cells, blanks, err := p.definition.check(cells)
	if err != nil {
		return err
	}
	if key := p.definition.retypedKey(cells); key != "" {
		p.file.Retyped.add(Doubt{Count: 1, Line: p.line, Key: key})
	}
	for _, column := range p.columns {
		column.add(p.line, cells[column.position])
	}
	p.records, p.file.Blanks = p.records+1, p.file.Blanks+blanks
	p.plain.WriteString(joinCells(cells) + "\n")
	return nil
}

// doubtComment notes a comment that may be meant as data. An error text in the
// place of a key starts with # too, and is never meant as a comment.
func (p *parser) doubtComment(line string) error {
	cells, err := splitCells(line, p.delimiter)
	if isData := err == nil && p.definition != nil && p.definition.resemblesData(cells); !isData {
		return nil
	}
	key := trim(cells[0])
	if celltext.IsError(key) {
		_, _, err := p.definition.check(cells)
		return err
	}
	p.file.Commented.add(Doubt{Count: 1, Line: p.line, Key: key})
	return nil
}

func (p *parser) define(cells []string) error {
	def, err := parseDefinition(cells)
	switch {
	case err != nil:
		return err
	case p.file.Kind == CDF && def.kind() == CMF:
		return errors.New("the Def: line of a .cdf file needs a Date: add one, or name the file .cmf if it holds metadata")
	case p.file.Kind == CMF && def.kind() == CDF:
		return errors.New("the Def: line of a .cmf file has no Date: take it out, or name the file .cdf if it holds dated values")
	}
	p.definition, p.columns, p.file.Kind = def, def.valueColumns(), def.kind()
	p.plain.WriteString(def.line + "\n")
	return nil
}
