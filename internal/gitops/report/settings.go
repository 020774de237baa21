package report

import (
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

func settingsTable(list tfplan.List) page.Group {
	rank := func(s tfplan.SettingChange) page.Priority {
		if s.Origin == tfplan.UndoesEdit {
			return undoingEdit
		}
		return narrowing // a format or a delimiter changes every line that is published
	}
	g := page.Table([]string{"Setting", "Before", "After", "Why"}, list.Settings, rank, func(s tfplan.SettingChange) []page.Phrase {
		var edit page.Phrase
		if !list.Imported {
			edit = page.Say("someone changed it")
		}
		return []page.Phrase{page.Say(settingName(s.Attribute)), settingBefore(s), settingAfter(s), why(s.Origin, edit)}
	})
	g.Rest = func(cut []int) page.Phrase {
		return page.Say("Not shown: " + page.Counted(len(cut), "setting") + " changed.")
	}
	return g
}

// newSettings are those of a list that is created.
func newSettings(list tfplan.List) page.Phrase {
	sent := slices.DeleteFunc(slices.Clone(list.Settings), func(s tfplan.SettingChange) bool { return s.Guard })
	if len(sent) == 0 {
		return page.Say("It gets the default settings.")
	}
	return page.Say("It gets {}.", page.Enumerate(page.Each(sent, func(s tfplan.SettingChange) page.Phrase {
		return page.Say(strings.ToLower(settingName(s.Attribute))+" {}", settingAfter(s))
	}), len(sent)))
}

func settingEditBullets(list tfplan.List) page.Group {
	return newBullets(list.SettingEdits, undoingEdit, func(edit tfplan.SettingEdit) page.Phrase {
		return page.Say(settingName(edit.Attribute)+": someone changed it from {} to {}.", settingValue(edit.From, edit.Sensitive), settingValue(edit.To, edit.Sensitive))
	})
}

func settingName(attribute string) string {
	if attribute == "max_removed_rows" {
		return "The limit on removals"
	}
	return strings.ToUpper(attribute[:1]) + strings.ReplaceAll(attribute[1:], "_", " ")
}

func settingBefore(s tfplan.SettingChange) page.Phrase { return settingValue(s.From, s.Sensitive) }

func settingAfter(s tfplan.SettingChange) page.Phrase {
	if s.Unknown {
		return page.Say(unknown)
	}
	return settingValue(s.To, s.Sensitive)
}

func settingValue(text string, sensitive bool) page.Phrase {
	switch {
	case sensitive:
		return page.Say(hidden)
	case text == "":
		return page.Say("(none)")
	}
	return page.Value(text)
}
