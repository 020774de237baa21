package publisher

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

func describe(from, to string) SettingsChange {
	return SettingsChange{Known: series.Settings{series.Description: from}, Changed: series.Settings{series.Description: to}}
}

// rewriteLeaves has each PUT end in the given list, whatever was sent.
func (w *world) rewriteLeaves(list mockserver.List) {
	w.OnRequest(func(r mockserver.Request) {
		if r.Method == http.MethodPut {
			w.PutList(list)
		}
	})
}

func (w *world) settings() mockserver.Settings {
	list, _ := w.List(desk)
	return list.Settings
}

func TestASettingEditedAfterThePlanIsLeft(t *testing.T) {
	change := SettingsChange{
		Known:   series.Settings{series.Description: "old", series.Delimiter: "comma"},
		Changed: series.Settings{series.Description: "ours", series.Delimiter: "tab"},
	}
	onFakeClock(t, []string{"", "delimiter-names"}, func(t *testing.T, v mockserver.Variations) {
		theirs := mockserver.Settings{Description: "theirs"}
		for when, arrange := range map[string]func(*world){
			"before the apply": func(w *world) { w.SetSettings(desk, theirs) },
			"with no route":    func(w *world) { w.SetSettings(desk, theirs); w.config.Routes.UpdateList = mpclient.NoRoute },
			"during the apply": func(w *world) { w.OnRequest(func(mockserver.Request) { w.SetSettings(desk, theirs) }) },
		} {
			w := newWorld(v)
			w.SetSettings(desk, mockserver.Settings{Description: "old"})
			arrange(w)
			result := w.manager().UpdateSettings(t.Context(), desk, change)

			conflict, ok := errors.AsType[*SettingsConflictError](result.Err)
			want := []SettingConflict{{Setting: series.Description, PlannedFrom: "old", Wanted: "ours", Found: "theirs"}}
			if !ok || !slices.Equal(conflict.Conflicts, want) || result.Applied || w.writes() > 0 {
				t.Fatalf("%s: %d writes and %+v", when, w.writes(), result)
			}
			if !strings.Contains(conflict.Error(), `description from "old" to "ours", but someone has set it to "theirs"`) {
				t.Error(conflict)
			}
		}
	})
}

func TestSettingsThatTheListHasAreNotSent(t *testing.T) {
	change := SettingsChange{Known: series.Settings{series.Delimiter: "comma"}, Changed: series.Settings{series.Delimiter: "Pipe"}}
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.SetSettings(desk, mockserver.Settings{Delimiter: "|"})
		w.config.Routes.UpdateList = mpclient.NoRoute
		if result := w.savingManager().UpdateSettings(t.Context(), desk, change); !result.Applied || result.Err != nil || w.writes()+w.saves > 0 {
			t.Errorf("%d writes, %d backups and %+v", w.writes(), w.saves, result)
		}

		w = newWorld(v)
		w.OnRequest(func(mockserver.Request) { w.SetSettings(desk, mockserver.Settings{Delimiter: "|"}) })
		if result := w.manager().UpdateSettings(t.Context(), desk, change); !result.Applied || result.Err != nil || w.writes() > 0 {
			t.Errorf("set during the apply: %d writes and %+v", w.writes(), result)
		}
	})
}

func TestAnEditOfAnotherSettingSurvivesAStalePlan(t *testing.T) {
	onFakeClock(t, []string{"", "put-replaces"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.SetSettings(desk, mockserver.Settings{Description: "old", Delimiter: "|"})
		change := describe("old", "new")
		change.Known[series.Delimiter] = "comma"
		result := w.manager().UpdateSettings(t.Context(), desk, change)
		if got := w.settings(); !result.Applied || result.Err != nil || result.Unconfirmed || len(result.LeftOut) > 0 || got.Description != "new" || got.Delimiter != "|" {
			t.Errorf("the settings are %+v after %+v", got, result)
		}
	})
}

func TestASettingThatTheServerLeavesOutIsSentOrNamed(t *testing.T) {
	onFakeClock(t, []string{"put-replaces omit-setting=delimiter"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.SetSettings(desk, mockserver.Settings{Delimiter: "|"})
		change := describe("", "new")
		change.Known[series.Delimiter] = "pipe"
		if result := w.manager().UpdateSettings(t.Context(), desk, change); w.settings().Delimiter != "|" || len(result.LeftOut) > 0 {
			t.Errorf("the settings are %+v after %+v", w.settings(), result)
		}
		if result := w.manager().UpdateSettings(t.Context(), desk, describe("new", "newer")); !slices.Equal(result.LeftOut, []series.Setting{series.Delimiter}) {
			t.Errorf("got %+v", result)
		}
	})
}
