// Package manifest reads and edits lists.yaml, which holds what a sheet cannot say
// about its list, and tells which file in lists/ is which list.
package manifest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"terraform-provider-marketplace/internal/series"
)

// The names of the manifest, and of the folder of sheets beside it.
const (
	File   = "lists.yaml"
	Folder = "lists"
)

// version is the format of lists.yaml. Every later release opens this one.
const version = 1

// RowSource says where a list's rows are kept.
type RowSource string

// The values of an entry's rows.
const (
	RowsInSheet   RowSource = "sheet"
	NoRows        RowSource = "none"
	RowsUnmanaged RowSource = "unmanaged"
)

// Entry is what lists.yaml says of one list. A setting that is nil keeps the server's value.
type Entry struct {
	Imported bool      `yaml:"imported,omitempty"`
	Rows     RowSource `yaml:"rows,omitempty"`
	// File is the sheet's name in lists/, and Tab the tab of a workbook.
	File string `yaml:"file,omitempty"`
	Tab  string `yaml:"tab,omitempty"`

	Description  *string `yaml:"description,omitempty"`
	Format       *string `yaml:"format,omitempty"`
	Delimiter    *string `yaml:"delimiter,omitempty"`
	Header       *bool   `yaml:"header,omitempty"`
	DateFormat   *string `yaml:"date_format,omitempty"`
	NumberFormat *string `yaml:"number_format,omitempty"`

	MaxRemovedRows     *int  `yaml:"max_removed_rows,omitempty"`
	DeletionProtection *bool `yaml:"deletion_protection,omitempty"`
}

// Manifest is lists.yaml.
type Manifest struct {
	Version int              `yaml:"version"`
	Lists   map[string]Entry `yaml:"lists"`
	text    []byte
}

// Text returns the file.
func (m *Manifest) Text() []byte { return m.text }

// Parse reads the file.
func Parse(text []byte) (*Manifest, error) {
	if !utf8.Valid(text) || bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("Terraform reads only UTF-8, and this file has another encoding: save it as UTF-8") //nolint:staticcheck // A name.
	}

	// The version comes first, as a newer format may have fields that we lack.
	var head struct{ Version int }
	if err := yaml.Unmarshal(text, &head); err != nil {
		return nil, explainYAML(err)
	}
	switch {
	case head.Version > version:
		return nil, fmt.Errorf("its format is version %d, and this command knows only version %d: install a newer one", head.Version, version)
	case head.Version < 1:
		return nil, fmt.Errorf(`it lacks the line "version: %d": add that, or get the file back from Git`, version)
	}

	m := &Manifest{text: text}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(m); err != nil {
		return nil, explainYAML(err)
	}
	if !errors.Is(decoder.Decode(new(yaml.Node)), io.EOF) {
		return nil, errors.New(`a line "---" starts a second document, which Terraform refuses: delete that line`)
	}
	if m.Lists == nil {
		m.Lists = map[string]Entry{}
	}
	for _, name := range slices.Sorted(maps.Keys(m.Lists)) {
		if err := errors.Join(series.CheckListName(name), m.Lists[name].check()); err != nil {
			return nil, fmt.Errorf("the list %q: %w", name, err)
		}
	}
	return m, nil
}

func (e Entry) check() error {
	if !slices.Contains([]RowSource{"", RowsInSheet, NoRows, RowsUnmanaged}, e.Rows) {
		return fmt.Errorf("rows cannot be %q: write %s, %s or %s", e.Rows, RowsInSheet, NoRows, RowsUnmanaged)
	}
	if e.File != "" && (!filepath.IsLocal(e.File) || strings.Contains(e.File, `\`)) {
		return fmt.Errorf("the file %q is not within %s/: move it there, and give its name alone", e.File, Folder)
	}
	return nil
}

var (
	unknownField = regexp.MustCompile(`field (.*) not found in type \S+`)
	wrongType    = regexp.MustCompile("cannot unmarshal !!\\w+( `.*`)? into (.+)")
)

// explainYAML takes the names of Go's types out of the library's message.
func explainYAML(err error) error {
	text := strings.TrimPrefix(err.Error(), "yaml: ")
	if mismatch, ok := errors.AsType[*yaml.TypeError](err); ok {
		text = mismatch.Errors[0]
	}
	text = unknownField.ReplaceAllString(text, `there is no field "$1"`)
	if match := wrongType.FindStringSubmatch(text); match != nil {
		text = wrongType.ReplaceAllString(text, "the value$1 is of the wrong kind for this place")
		if wanted, ok := map[string]string{"int": "a whole number", "bool": "true or false"}[match[2]]; ok {
			return fmt.Errorf("%s. Write %s, without quotes", text, wanted)
		}
	}
	if !strings.HasPrefix(text, "line ") {
		return fmt.Errorf("%s. Mend the file, or get it back from Git", text)
	}
	return fmt.Errorf("%s. Mend that line, indenting with spaces and putting text in double quotes", text)
}

// settingFields names each setting as lists.yaml and the provider do.
var settingFields = map[series.Setting]string{
	series.Description:  "description",
	series.Format:       "format",
	series.Delimiter:    "delimiter",
	series.Header:       "header",
	series.DateFormat:   "date_format",
	series.NumberFormat: "number_format",
}

// FieldOf returns the name of a setting in lists.yaml.
func FieldOf(setting series.Setting) string { return settingFields[setting] }

// SettingOf undoes FieldOf.
func SettingOf(field string) series.Setting {
	for setting, name := range settingFields {
		if name == field {
			return setting
		}
	}
	return ""
}

// texts returns the settings that are text, which is all but the header.
func (e *Entry) texts() map[series.Setting]**string {
	return map[series.Setting]**string{
		series.Description:  &e.Description,
		series.Format:       &e.Format,
		series.Delimiter:    &e.Delimiter,
		series.DateFormat:   &e.DateFormat,
		series.NumberFormat: &e.NumberFormat,
	}
}

// Settings returns those that the entry gives.
func (e Entry) Settings() series.Settings {
	settings := series.Settings{}
	for setting, text := range e.texts() {
		if *text != nil {
			settings[setting] = **text
		}
	}
	if e.Header != nil {
		settings[series.Header] = strconv.FormatBool(*e.Header)
	}
	return settings
}

// Set gives the entry a setting as the server spells it, unless the provider
// would refuse that value.
func (e *Entry) Set(setting series.Setting, text string) (ok bool) {
	switch ok = true; setting {
	case series.Header:
		header, err := strconv.ParseBool(text)
		if err == nil {
			e.Header = &header
		}
		return err == nil
	case series.Format:
		ok = slices.Contains(series.Formats(), setting.Canonical(text))
	case series.Delimiter:
		text, ok = series.DelimiterName(text)
	case series.DateFormat, series.NumberFormat:
		ok = !series.IsBlank(text)
	}
	if ok {
		*e.texts()[setting] = &text
	}
	return ok
}
