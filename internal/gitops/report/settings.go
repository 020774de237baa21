package report

import (
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

func settingsTable(list tfplan.List) *group {
	rank := func(s tfplan.SettingChange) priority {
		if s.Origin == tfplan.UndoesEdit {
			return undoingEdit
		}
		return narrowing // a format or a delimiter changes every line that is published
	}
	g := newGroup([]string{"Setting", "Before", "After", "Why"}, list.Settings, rank, func(s tfplan.SettingChange) []phrase {
		var edit phrase
		if !list.Imported {
			edit = say("someone changed it")
		}
		return []phrase{say(settingName(s.Attribute)), settingBefore(s), settingAfter(s), why(s.Origin, edit)}
	})
	g.rest = func(cut []int) phrase { return say("Not shown: " + counted(len(cut), "setting") + " changed.") }
	return g
}

// newSettings are those of a list that is created.
func newSettings(list tfplan.List) phrase {
	sent := slices.DeleteFunc(slices.Clone(list.Settings), func(s tfplan.SettingChange) bool { return s.Guard })
	if len(sent) == 0 {
		return say("It gets the default settings.")
	}
	return say("It gets {}.", enumerate(each(sent, func(s tfplan.SettingChange) phrase {
		return say(strings.ToLower(settingName(s.Attribute))+" {}", settingAfter(s))
	}), len(sent)))
}

func settingEditBullets(list tfplan.List) *group {
	return newBullets(list.SettingEdits, undoingEdit, func(edit tfplan.SettingEdit) phrase {
		return say(settingName(edit.Attribute)+": someone changed it from {} to {}.", settingValue(edit.From, edit.Sensitive), settingValue(edit.To, edit.Sensitive))
	})
}

func settingName(attribute string) string {
	if attribute == "max_removed_rows" {
		return "The limit on removals"
	}
	return strings.ToUpper(attribute[:1]) + strings.ReplaceAll(attribute[1:], "_", " ")
}

func settingBefore(s tfplan.SettingChange) phrase { return settingValue(s.From, s.Sensitive) }

func settingAfter(s tfplan.SettingChange) phrase {
	if s.Unknown {
		return say(unknown)
	}
	return settingValue(s.To, s.Sensitive)
}

func settingValue(text string, sensitive bool) phrase {
	switch {
	case sensitive:
		return say(hidden)
	case text == "":
		return say("(none)")
	}
	return value(text)
}
