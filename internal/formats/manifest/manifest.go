// Package manifest reads and edits lists.yaml, which holds what a sheet cannot say
// about its list, and tells which file in lists/ is which list.
package manifest

import (
	"slices"
	"strconv"

	"terraform-provider-marketplace/internal/series"
)

// The names of the manifest, and of the folder of sheets beside it.
const (
	File   = "lists.yaml"
	Folder = "lists"
)

// version is the format of lists.yaml. Every later release opens this one.
const version = 1

// DefaultMaxRemovedRows guards a list whose entry gives no limit.
const DefaultMaxRemovedRows = 25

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
	Imported bool      `yaml:"imported"`
	Rows     RowSource `yaml:"rows"`
	// File is the sheet's name in lists/, and Tab the tab of a workbook.
	File string `yaml:"file"`
	Tab  string `yaml:"tab"`

	Description  *string `yaml:"description"`
	Format       *string `yaml:"format"`
	Delimiter    *string `yaml:"delimiter"`
	Header       *bool   `yaml:"header"`
	DateFormat   *string `yaml:"date_format"`
	NumberFormat *string `yaml:"number_format"`

	MaxRemovedRows *int `yaml:"max_removed_rows"`
	// Unlimited is a max_removed_rows of null.
	Unlimited          bool  `yaml:"-"`
	DeletionProtection *bool `yaml:"deletion_protection"`
}

// Manifest is lists.yaml.
type Manifest struct {
	// Lists holds the entries as they are written, by name.
	Lists map[string]Entry
	// Unquoted holds the names without quotes, which another reader may take for other types.
	Unquoted []string
	raw      []byte
}

// Text returns the file.
func (m *Manifest) Text() []byte { return m.raw }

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

// IsProtected is true unless the entry says otherwise.
func (e Entry) IsProtected() bool { return e.DeletionProtection == nil || *e.DeletionProtection }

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
