package datafile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-marketplace/internal/text/celltext"
	"terraform-provider-marketplace/internal/text/moment"
	"terraform-provider-marketplace/internal/text/words"
)

const definitionHint = `name the cells before the data, as in "Def:City*,Date,HighTemp", with a * after each key`

type role int

const (
	valueCell role = iota
	keyCell
	dateCell
)

// definition is a Def: line.
type definition struct {
	line  string
	names []string
	roles []role
	// padding counts the empty cells that a spreadsheet has added to each line.
	padding int
}

func parseDefinition(cells []string) (*definition, error) {
	cells[0] = definitionStart.ReplaceAllString(cells[0], "")
	def := &definition{}
	for len(cells) > 0 && trim(cells[len(cells)-1]) == "" {
		cells, def.padding = cells[:len(cells)-1], def.padding+1
	}

	seen := map[string]bool{}
	for i, cell := range cells {
		name, isKey := strings.CutSuffix(trim(cell), "*")
		name = trim(name)
		cellRole, folded := valueCell, strings.ToLower(name)
		switch {
		case name == "":
			return nil, fmt.Errorf("cell %d of the Def: line has no name: name it, or delete that column", i+1)
		case strings.ContainsAny(name, ",;|\t\"*"):
			return nil, fmt.Errorf("%.40q is not one name: use one delimiter in the whole file, and put a * only after a key", name)
		case isKey:
			cellRole = keyCell
		case folded == "date" || folded == "datetime":
			cellRole, folded = dateCell, "date"
		}
		if seen[folded] {
			return nil, fmt.Errorf("the Def: line has %.40q twice: keep one", name)
		}
		seen[folded], def.names, def.roles = true, append(def.names, name), append(def.roles, cellRole)

		if cells[i] = name; isKey {
			cells[i] += "*"
		}
		if strings.IndexFunc(cell, unicode.IsSpace) == 0 { // as the guide's own samples have it
			cells[i] = " " + cells[i]
		}
	}

	switch {
	case !slices.Contains(def.roles, keyCell):
		return nil, errors.New("the Def: line marks no key: " + definitionHint)
	case !slices.Contains(def.roles, valueCell):
		return nil, errors.New("the Def: line names no column for values: " + definitionHint)
	}
	def.line = "Def:" + strings.Join(cells, ",")
	return def, nil
}

func (d *definition) kind() Kind {
	if slices.Contains(d.roles, dateCell) {
		return CDF
	}
	return CMF
}

// fits reports whether a line has the right number of cells.
func (d *definition) fits(cells []string) bool {
	width := len(d.names)
	return width <= len(cells) && len(cells) <= width+d.padding && allBlank(cells[width:])
}

// check returns the plain cells of a line of data, and how many values are blank.
func (d *definition) check(cells []string) (plain []string, blanks int, err error) {
	width := len(d.names)
	if !d.fits(cells) {
		return nil, 0, fmt.Errorf("it has %s, but the Def: line names %d: keep the delimiter of a blank cell, and quote a cell that holds the delimiter",
			words.Counted(len(cells), "cell"), width)
	}
	dated := d.kind() == CDF
	for i, cellRole := range d.roles {
		switch cells[i] = trim(cells[i]); {
		case cellRole == dateCell:
			cells[i], err = plainDate(cells[i])
		case cellRole == keyCell && cells[i] == "":
			err = fmt.Errorf("the key %s is blank: repeat it on every line", d.names[i])
		case cellRole == keyCell && celltext.IsError(cells[i]):
			err = fmt.Errorf("the key %s holds the error %.60q: correct the formula or let it finish, and save the file again", d.names[i], cells[i])
		case cellRole == keyCell && shortenedKey.MatchString(cells[i]):
			err = fmt.Errorf("the key %q looks like a number that a spreadsheet has shortened: format that column as text, and enter it again", cells[i])
		case cells[i] == "":
			blanks++
		case cellRole == valueCell && dated && isMisformatted(cells[i]):
			err = fmt.Errorf(`%.40q is no plain number: write %s as in "-1234.5", or as NaN`, cells[i], d.names[i])
		}
		if err != nil {
			return nil, 0, err
		}
	}
	return cells[:width], blanks, nil
}

// plainDate takes only dates with the year first, as 01/02/2024 is two different days.
func plainDate(text string) (string, error) {
	iso := strings.Replace(strings.ReplaceAll(text, "/", "-"), " ", "T", 1)
	if _, err := moment.Parse(iso); err == nil {
		return iso, nil
	}
	_, err := moment.Parse(text)
	return "", err
}

var (
	plainNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	// formattedNumber has a decimal comma, grouped digits, a currency, a percent
	// sign, digits of another script, or a minus of another shape or place.
	formattedNumber = regexp.MustCompile(`^[(+\-−–－'\p{Sc}\pZ]*[.,]?\p{Nd}[\p{Nd}.．,'’\pZ]*([eE][+-]?\d+)?[)\-%\p{Sc}\pZ]*$`)
	shortenedKey    = regexp.MustCompile(`^\d[.,]\d+E\+\d\d$`)
)

// isMisformatted lets other text pass, as a feed may have columns of text.
func isMisformatted(value string) bool {
	return !plainNumber.MatchString(value) && (formattedNumber.MatchString(value) || celltext.IsError(value))
}
