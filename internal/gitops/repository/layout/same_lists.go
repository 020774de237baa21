package layout

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	ctyyaml "github.com/zclconf/go-cty-yaml"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-marketplace/internal/formats/manifest"
)

// This file sees to it that an upgraded repository has the lists that it had before.

// checkSameSheets is for a repository from before lists.yaml, which read only .csv files.
func (p *planner) checkSameSheets() error {
	lists, err := new(manifest.Manifest).Resolve(p.sheets())
	if err != nil {
		return fmt.Errorf("nothing was changed, as the upgraded repository would fail its plan:\n%w", err)
	}
	for _, name := range slices.Sorted(maps.Keys(lists)) {
		if file := lists[name].File; file != name+".csv" {
			return fmt.Errorf("nothing was changed, as %s/%s is passed over today, and would become the list %q. Move it out of %[1]s/, and run this again", manifest.Folder, file, name)
		}
	}
	return nil
}

// pinMisreadNames writes out the name by which Terraform has known a list. Its
// yamldecode took NO for false, so the state and the server have a list "false".
func (p *planner) pinMisreadNames() error {
	if !p.Upgrade || !p.repo.Code().UsesYAMLDecode {
		return nil
	}
	raw, err := os.ReadFile(p.pathOf(manifest.File))
	if err != nil {
		return err
	}
	before, err := manifest.Parse(raw)
	if err != nil {
		return fmt.Errorf("nothing was changed, as the upgraded repository would fail its plan:\n%w", err)
	}
	pinned := before
	sheets, _ := new(manifest.Manifest).Resolve(p.sheets())
	for _, name := range before.Unquoted {
		known, entry := decodedName(name), before.Lists[name]
		// Any other such entry had no sheet in Terraform's eyes, and failed every plan.
		hadRows := entry.File != "" || entry.Rows == manifest.NoRows || entry.Rows == manifest.RowsUnmanaged || sheets[known].File != ""
		if known == name || !hadRows {
			continue
		}
		if _, isTaken := pinned.Lists[known]; isTaken {
			return fmt.Errorf("nothing was changed, as Terraform has read two entries of %s as the list %q, one of them %s. Delete one, or put its name in double quotes, and run this again", manifest.File, known, name)
		}
		if pinned, err = pinned.Renamed(name, known); err != nil {
			return err
		}
		p.warn("Terraform has read the name %s in %s as %q, and has managed a list of that name. The entry now says so, and goes on managing it.", name, manifest.File, known)
	}
	if pinned != before {
		p.write(file{manifest.File, pinned.Text()})
	}
	return nil
}

// decodedName returns what yamldecode makes of a name without quotes.
func decodedName(name string) string {
	value, err := ctyyaml.YAMLDecodeFunc.Call([]cty.Value{cty.StringVal(name + ": 0")})
	if err == nil && value.Type().IsObjectType() {
		for known := range value.Type().AttributeTypes() {
			return known
		}
	}
	return name
}

// sheets returns the files within lists/, as fileset does.
func (p *planner) sheets() (files []string) {
	// Git keeps no empty folder, so there may be none.
	_ = fs.WalkDir(os.DirFS(p.pathOf(manifest.Folder)), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, name)
		}
		return nil
	})
	return files
}
