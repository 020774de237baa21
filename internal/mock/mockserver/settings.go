package mockserver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Settings are the output settings of a list.
type Settings struct {
	Description, Format, Delimiter, DateFormat, NumberFormat string
	Header                                                   bool
}

const (
	formatCSV         = "csv"
	formatCSVNoHeader = "csvnoheader"
	formatXML         = "xml"
)

var defaultSettings = Settings{
	Format:       formatCSV,
	Delimiter:    ",",
	DateFormat:   "yyyy-MM-dd",
	NumberFormat: "###.##########",
	Header:       true,
}

// settingNames are the names of the settings on the wire.
var settingNames = []string{"delimiter", "description", "dtformat", "header", "numberformat", "pubFormat"}

var delimiterNames = map[string]string{",": "comma", "|": "pipe", ":": "colon", " ": "space", "\t": "tab"}

// orDefaults fills in what a test left blank.
func (s Settings) orDefaults() Settings {
	if s == (Settings{}) {
		return defaultSettings
	}
	s.Format = cmp.Or(s.Format, defaultSettings.Format)
	s.Delimiter = cmp.Or(s.Delimiter, defaultSettings.Delimiter)
	s.DateFormat = cmp.Or(s.DateFormat, defaultSettings.DateFormat)
	s.NumberFormat = cmp.Or(s.NumberFormat, defaultSettings.NumberFormat)
	return s
}

func (s Settings) members(v *Variations) object {
	if name, ok := delimiterNames[s.Delimiter]; ok && v.DelimiterNames {
		s.Delimiter = name
	}
	return slices.DeleteFunc(object{
		{"delimiter", text(s.Delimiter)},
		{"description", text(s.Description)},
		{"dtformat", text(s.DateFormat)},
		{"header", text(strconv.FormatBool(s.Header))},
		{"numberformat", text(s.NumberFormat)},
		{"pubFormat", text(s.Format)},
	}, func(m member) bool { return slices.Contains(v.OmitSettings, m.name) })
}

// sentSettings are the settings in the body of a POST or PUT.
type sentSettings struct {
	Name         scalar `json:"name"`
	Delimiter    scalar `json:"delimiter"`
	Description  scalar `json:"description"`
	DateFormat   scalar `json:"dtformat"`
	Header       scalar `json:"header"`
	NumberFormat scalar `json:"numberformat"`
	Format       scalar `json:"pubFormat"`
}

// over returns base with the settings that were sent.
func (in sentSettings) over(base Settings) (Settings, error) {
	or := func(sent scalar, kept string) string {
		if sent.given {
			return sent.value
		}
		return kept
	}
	header := or(in.Header, strconv.FormatBool(base.Header))
	s := Settings{
		Description:  or(in.Description, base.Description),
		Format:       or(in.Format, base.Format),
		Delimiter:    delimiterCharacter(or(in.Delimiter, base.Delimiter)),
		DateFormat:   or(in.DateFormat, base.DateFormat),
		NumberFormat: or(in.NumberFormat, base.NumberFormat),
		Header:       header == "true",
	}
	switch {
	case header != "true" && header != "false":
		return s, fmt.Errorf(`header must be "true" or "false", not %q`, header)
	case !slices.Contains([]string{formatCSV, formatCSVNoHeader, formatXML}, s.Format):
		return s, fmt.Errorf("pubFormat must be csv, csvnoheader or xml, not %q", s.Format)
	case delimiterNames[s.Delimiter] == "":
		return s, fmt.Errorf("delimiter must be a comma, pipe, colon, space or tab, not %q", s.Delimiter)
	case strings.TrimSpace(s.DateFormat) == "":
		return s, errors.New("dtformat must not be blank")
	case !strings.ContainsAny(s.NumberFormat, "#0"):
		return s, fmt.Errorf("numberformat must be a pattern such as ###.##, not %q", s.NumberFormat)
	}
	return s, nil
}

// delimiterCharacter resolves a name such as "tab"; anything else stays as it is.
func delimiterCharacter(delimiter string) string {
	for character, name := range delimiterNames {
		if name == delimiter {
			return character
		}
	}
	return delimiter
}
