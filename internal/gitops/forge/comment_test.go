package forge

import (
	"net/http"
	"strings"
	"testing"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/dev/gitea"
)

func (f *fake) keepComment(markdown string) error {
	return KeepComment(f.t.Context(), hostOf(f.t, f.environment...), 1, "", markdown)
}

func TestTheScriptsCommentIsTakenOver(t *testing.T) {
	for _, account := range []string{workflowBot, "firm-bot"} {
		host := newFakeGitHub(t)
		host.intercept(func(w http.ResponseWriter, r *http.Request) bool {
			ownToken := account != workflowBot && strings.HasSuffix(r.URL.Path, "/user")
			if ownToken {
				answer(w, http.StatusOK, object{"login": account})
			}
			return ownToken
		})
		host.commentAs(workflowBot, 1, "<!-- marketplace plan -->\n## Plan\n")
		if err := host.keepComment("New"); err != nil {
			t.Fatal(err)
		}
		expect(t, "the comments", host.Comments(1), []gitea.Comment{{Author: workflowBot, Body: "<!-- marketplace plan -->\nNew"}})
	}
}

func TestTheSameReportIsNotWrittenAgain(t *testing.T) {
	host := newFakeGitLab(t)
	for range 2 {
		if err := host.keepComment("Plan\n"); err != nil {
			t.Fatal(err)
		}
	}
	expect(t, "the writes", host.countCalls("P"), 1)
}

func TestNoLineIsAQuickAction(t *testing.T) {
	for markdown, want := range map[string]string{
		"/merge":                     "\u200b/merge",
		"a\r\n/close\r/approve":      "a\n\u200b/close\n\u200b/approve",
		"```\n/merge\n```\n  /close": "```\n\u200b/merge\n```\n  \u200b/close",
		"\u00a0/merge":               "\u00a0/merge",
		"\v/merge":                   "\v\u200b/merge",
		"EUR/USD, see /docs":         "EUR/USD, see /docs",
	} {
		expect(t, markdown, string(newPostable(markdown)), want)
	}
}

func TestALongTextIsCutToWhatGitHubTakes(t *testing.T) {
	fits := strings.Repeat("ü", 65536)
	expect(t, "a text that fits", string(newPostable(fits)), fits)
	cut := string(newPostable(fits + "ü"))
	expect(t, "the characters", utf8.RuneCountInString(cut), 65536)
	expectText(t, cut[len(cut)-100:], "too long")
}

func TestAFolderCannotEndTheMarker(t *testing.T) {
	if got := marker("a --> b\n/merge"); strings.Count(got, ">") != 1 || strings.Contains(got, "\n") {
		t.Errorf("marker() = %q", got)
	}
}
