package report

import (
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

func (l *layout) settingsTable(list tfplan.List) page.Group {
	rank := func(s tfplan.SettingChange) page.Priority {
		if s.Origin == tfplan.UndoesEdit {
			return undoingEdit
		}
		return narrowing // a format or a delimiter changes every line that is published
	}
	g := page.Table([]string{"Setting", "Before", "After", l.lastColumn()}, list.Settings, rank, func(s tfplan.SettingChange) []page.Phrase {
		var edit page.Phrase
		if !list.Imported {
			edit = page.Say("someone changed it")
		}
		return []page.Phrase{page.Say(settingName(s.Attribute)), settingBefore(s), settingAfter(s), l.why(s.Origin, edit)}
	})
	g.Rest = func(cut []int) page.Phrase {
		return page.Say("Not shown: " + words.Counted(len(cut), "setting") + " changed.")
	}
	return g
}

// newSettings are those of a list that is created.
func newSettings(list tfplan.List) page.Phrase {
	sent := filter(list.Settings, func(s tfplan.SettingChange) bool { return !s.Guard })
	if len(sent) == 0 {
		return page.Say("It gets the default settings.")
	}
	return page.Say("It gets {}.", page.Enumerate(page.Each(sent, func(s tfplan.SettingChange) page.Phrase {
		return page.Say(strings.ToLower(settingName(s.Attribute))+" {}", settingAfter(s))
	}), len(sent)))
}

func settingName(attribute string) string {
	switch attribute {
	case "max_removed_rows":
		return "The limit on removals"
	case "skip_destroy":
		return "Keeping the list when it leaves the repository"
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
