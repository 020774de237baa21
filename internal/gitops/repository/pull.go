package repository

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/atomicfile"
)

// SettingChange takes a setting from one value to another.
type SettingChange struct {
	Setting  series.Setting
	From, To string
}

// Edits are changes that were made to a list on the server.
type Edits struct {
	Series   []series.Change
	Settings []SettingChange
}

// Count returns how many series and settings change.
func (e Edits) Count() int { return len(e.Series) + len(e.Settings) }

// Describe returns a line for each setting, and then for each series.
func (e Edits) Describe(ofSeries func(series.Change) string, ofSetting func(SettingChange) string) (lines []string) {
	for _, change := range e.Settings {
		lines = append(lines, ofSetting(change))
	}
	for _, change := range e.Series {
		lines = append(lines, ofSeries(change))
	}
	return lines
}

// Obstacle is why an edit is left to be made by hand.
type Obstacle int

// The obstacles.
const (
	ChangedOnBothSides Obstacle = iota
	InWorkbook
	// InSharedSheet is a sheet that another list reads too, which the edit would change as well.
	InSharedSheet
	// NotWritable is text that the file would not give back the same, or that the provider refuses.
	NotWritable
	// NeedsManifest is a list that became empty, in the old layout.
	NeedsManifest
)

// Pull brings the edits of one list into the repository. Nothing is written before Save.
type Pull struct {
	List List
	// Taken is what Save writes, and Left what it cannot.
	Taken Edits
	Left  map[Obstacle]Edits

	repository *Repository
	// rows is what the repository gives the list. sheet is nil if it has no file.
	rows  series.Set
	sheet []byte
	// newSheet is nil if the edits leave no rows.
	newSheet []byte
}

// StartPull reads a list's sheet.
func (r *Repository) StartPull(list List) (*Pull, error) {
	p := &Pull{List: list, Left: map[Obstacle]Edits{}, repository: r, rows: series.Set{}}
	if list.Rows != manifest.RowsInSheet || list.File == "" {
		return p, nil
	}
	raw, err := os.ReadFile(r.path(list.SheetPath()))
	if errors.Is(err, fs.ErrNotExist) {
		return p, nil
	} else if err != nil {
		return nil, err
	}

	rows, err := sheet.DecodeTab(raw, list.Tab)
	if err != nil && !errors.Is(err, sheet.ErrNoRows) {
		return nil, fmt.Errorf("%s: %w", list.SheetPath(), err)
	}
	p.rows, p.sheet = rows.Set(), raw
	return p, nil
}

// Rows returns the series that the repository gives the list, before Match or Merge.
func (p *Pull) Rows() series.Set { return p.rows }

// Match makes the repository say what the server holds.
func (p *Pull) Match(rows series.Set, settings series.Settings) error {
	edits := Edits{Series: series.Diff(p.rows, rows)}
	given := p.List.Settings()
	for _, setting := range slices.Sorted(maps.Keys(settings)) {
		edits.Settings = append(edits.Settings, SettingChange{setting, given[setting], settings[setting]})
	}
	return p.take(edits)
}

// Merge takes edits that start from the last apply. Changes that the repository has
// had since then survive.
func (p *Pull) Merge(edits Edits) error {
	if p.List.Rows == manifest.RowsInSheet && p.sheet == nil {
		return errors.New(`its sheet is missing, and a plan has only the edits: get the sheet back from Git, or write the whole list with "marketplace pull" and its name`)
	}
	return p.take(edits)
}

func (p *Pull) take(edits Edits) error {
	p.takeSettings(edits.Settings)
	if p.List.Rows == manifest.RowsUnmanaged {
		return nil
	}
	for _, edit := range edits.Series {
		switch ours := p.rows[edit.Series.Key()].Columns; {
		case ours.Equal(edit.To):
		case ours.Equal(edit.From):
			p.Taken.Series = append(p.Taken.Series, series.Change{Series: edit.Series, From: ours, To: edit.To.SpelledAs(ours)})
		default:
			p.leave(ChangedOnBothSides, Edits{Series: []series.Change{edit}})
		}
	}
	// A run holds the pulls of hundreds of lists until it saves them.
	p.rows = nil
	return p.editSheet()
}

// takeSettings passes over a setting that is left out, as that follows the server anyway.
func (p *Pull) takeSettings(edits []SettingChange) {
	given := p.List.Settings()
	for _, edit := range edits {
		ours, isGiven := given[edit.Setting]
		isOurs := func(text string) bool { return edit.Setting.Same(norm.NFC.String(ours), norm.NFC.String(text)) }
		var trial manifest.Entry
		switch {
		case !isGiven || isOurs(edit.To):
		case !isOurs(edit.From):
			p.leave(ChangedOnBothSides, Edits{Settings: []SettingChange{edit}})
		case !trial.Set(edit.Setting, edit.To):
			p.leave(NotWritable, Edits{Settings: []SettingChange{edit}})
		default:
			p.Taken.Settings = append(p.Taken.Settings, SettingChange{edit.Setting, ours, trial.Settings()[edit.Setting]})
		}
	}
}

func (p *Pull) leave(obstacle Obstacle, edits Edits) {
	left := p.Left[obstacle]
	p.Left[obstacle] = Edits{Series: append(left.Series, edits.Series...), Settings: append(left.Settings, edits.Settings...)}
}

// leaveSeries takes back the changes for which isLeft is true, and counts them.
func (p *Pull) leaveSeries(obstacle Obstacle, isLeft func(series.Change) bool) int {
	before := len(p.Taken.Series)
	p.Taken.Series = slices.DeleteFunc(p.Taken.Series, func(change series.Change) bool {
		left := isLeft(change)
		if left {
			p.leave(obstacle, Edits{Series: []series.Change{change}})
		}
		return left
	})
	return before - len(p.Taken.Series)
}

func (p *Pull) editSheet() (err error) {
	if len(p.Taken.Series) == 0 {
		return nil
	}
	if p.sheet != nil {
		p.newSheet, err = sheet.Edit(p.sheet, p.Taken.Series)
	} else {
		rows := series.Set{}
		for _, change := range p.Taken.Series {
			rows.Put(change.Series, change.To)
		}
		p.newSheet, err = sheet.Encode(sheet.RowsOf(rows))
	}

	all := func(series.Change) bool { return true }
	unwritable, isUnwritable := errors.AsType[*sheet.UnwritableError](err)
	switch {
	case errors.Is(err, sheet.ErrWorkbook):
		p.leaveSeries(InWorkbook, all)
	case p.repository.readersOf(p.List.File) > 1:
		p.leaveSeries(InSharedSheet, all)
	case errors.Is(err, sheet.ErrNoRows) && p.repository.HasOldLayout():
		p.leaveSeries(NeedsManifest, all)
	case errors.Is(err, sheet.ErrNoRows):
	case isUnwritable:
		keys := map[series.Key]bool{}
		for _, s := range unwritable.Series {
			keys[s.Key()] = true
		}
		if p.leaveSeries(NotWritable, func(change series.Change) bool { return keys[change.Series.Key()] }) == 0 {
			return err
		}
		return p.editSheet()
	default:
		return err
	}
	return nil
}

// Save writes what was taken, and returns the files that it has changed.
func (p *Pull) Save() (files []string, err error) {
	r := p.repository
	changesRows := len(p.Taken.Series) > 0
	if changesRows && p.sheet != nil {
		if err := r.checkUnchanged(p.List.SheetPath(), p.sheet); err != nil {
			return nil, err
		}
	}
	// The entry goes first, as it is what may be refused. If a list becomes empty, or
	// ceases to be, and only its entry is written, the plan fails instead of removing rows.
	if files, err = p.saveEntry(); err != nil || !changesRows {
		return files, err
	}
	switch path := r.path(p.List.SheetPath()); {
	case p.newSheet == nil:
		err = os.Remove(path)
	case p.sheet == nil:
		err = atomicfile.Create(path, p.newSheet)
	default:
		err = atomicfile.Write(path, p.newSheet)
	}
	if err != nil {
		return files, err
	}
	return append([]string{p.List.SheetPath()}, files...), nil
}

func (p *Pull) saveEntry() (files []string, err error) {
	addsOrRemovesSheet := len(p.Taken.Series) > 0 && (p.sheet == nil || p.newSheet == nil)
	if !addsOrRemovesSheet && len(p.Taken.Settings) == 0 {
		return nil, nil
	}
	r := p.repository
	r.mu.Lock()
	defer r.mu.Unlock()

	old := r.manifest.Lists[p.List.Name]
	entry := old
	for _, change := range p.Taken.Settings {
		entry.Set(change.Setting, change.To)
	}
	if addsOrRemovesSheet {
		if err := p.declareSheet(&entry); err != nil {
			return nil, err
		}
	}
	if entry == old {
		return nil, nil
	}
	if err := r.saveEntries(map[string]manifest.Entry{p.List.Name: entry}); err != nil {
		return nil, err
	}
	return []string{ManifestFile}, nil
}

// declareSheet makes the entry say that the list has a sheet now, or no longer.
func (p *Pull) declareSheet(entry *manifest.Entry) error {
	r := p.repository
	if p.newSheet == nil {
		entry.Rows = manifest.NoRows
		return nil
	}

	if filepath.Ext(p.List.File) != ".csv" {
		if entry.Tab != "" || entry.File != "" {
			return fmt.Errorf("only a .csv file can be written for it: take its file and tab out of %s", ManifestFile)
		}
		p.List.File = manifest.FileFor(p.List.Name, r.takenFiles())
		nameFile(entry, p.List.Name, p.List.File)
	}
	if entry.Rows == manifest.NoRows {
		entry.Rows = manifest.RowsInSheet
	}
	r.files = append(r.files, p.List.File)
	return nil
}
