package report

import (
	"bytes"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	goldmarkhtml "github.com/yuin/goldmark/renderer/html"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/plaintext"
)

// reportQuoting has the text in every place that shows other people's text within a line.
func reportQuoting(text string) Report {
	s := series.Series{Feed: text, Kind: series.Pattern, Text: text}
	id := tfplan.ListID{Name: "fx", Account: text}
	return Report{
		Plan: &tfplan.Plan{
			Merged: true,
			Lists: []tfplan.List{{
				Name: text,
				Changes: []tfplan.Change{
					{Change: series.Change{Series: s, From: series.Columns{text}}, Effect: tfplan.Removal},
					{Change: series.Change{Series: s, From: series.Columns{"Bid", text}, To: series.Columns{"Bid"}}, Effect: tfplan.Narrowing, Origin: tfplan.UndoesEdit, Stored: series.Columns{"Bid"}},
				},
				Settings:     []tfplan.SettingChange{{Attribute: "description", From: text, To: text}},
				Edits:        []tfplan.Edit{{Change: series.Change{Series: s, To: series.Columns{text}}}},
				SettingEdits: []tfplan.SettingEdit{{Attribute: "description", From: text, To: text}},
			}, {
				Name: id.Name, Account: id.Account,
				Conflicts: []tfplan.Conflict{{Kind: tfplan.SettingDiffers, Attribute: "description", Value: tfplan.Sides[string]{Base: text, Repository: text, Server: text}}},
			}},
			Others: []tfplan.Resource{{Address: text, Action: tfplan.Update, Attributes: []string{text}}},
		},
		Facts: Facts{
			Matches: map[Subject]Match{{series: s.Key()}: {Count: 1, Examples: []string{text}}},
			Edits:   map[tfplan.ListID][]mpclient.AuditChange{{Name: text}: {{Who: text, What: text}}},
		},
		Diagnostics: []tfplan.Diagnostic{{Summary: text, List: id}},
		Accounts:    []Account{{text, text}},
		Outcome:     Outcome{Heading: "Plan"},
	}
}

var codeElement = regexp.MustCompile(`(?s)<code>(.*?)</code>`)

// rendered returns the report as HTML with its code elements emptied, and their texts.
func rendered(t *testing.T, text string) (skeleton string, shown []string) {
	t.Helper()
	r := reportQuoting(text)
	source := strings.ReplaceAll(r.Comment(), r.Plan.Fingerprint(), "")
	var out bytes.Buffer
	converter := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(goldmarkhtml.WithUnsafe()))
	if err := converter.Convert([]byte(source), &out); err != nil {
		t.Fatal(err)
	}
	for _, match := range codeElement.FindAllStringSubmatch(out.String(), -1) {
		shown = append(shown, html.UnescapeString(match[1]))
	}
	return codeElement.ReplaceAllString(out.String(), "<code/>"), shown
}

func TestOtherPeoplesTextMakesNoMarkup(t *testing.T) {
	wantSkeleton, plain := rendered(t, "plain")
	for text, spelled := range map[string]string{
		"@desk #12 :smile: $x$":                "",
		"[click](https://example.com) *a* _b_": "",
		"<img src=x> <!-- &amp; </code>":       "",
		"a|b":                                  "",
		`a\|b\`:                                "",
		"/close":                               "",
		"`":                                    "",
		"a ``` b `":                            "",
		"**{}** #":                             "",
		" padded ":                             `" padded "`,
		"a\n\n# b\r\nFingerprint: 0":           `a\n\n# b\r\nFingerprint: 0`,
		"\x1b[2J\u202eabc":                     `\x1b[2J\u202eabc`,
	} {
		if spelled == "" {
			spelled = text
		}
		want := slices.Clone(plain)
		for i := range want {
			if strings.HasPrefix(want[i], "marketplace ") {
				want[i] = strings.Replace(want[i], "plain", plaintext.Line(plaintext.ShellWord(text)), 1)
			} else {
				want[i] = strings.Replace(want[i], "plain", spelled, 1)
			}
		}
		if skeleton, shown := rendered(t, text); skeleton != wantSkeleton || !slices.Equal(shown, want) {
			t.Errorf("%q (-want +got):\n%s%s", text, cmp.Diff(wantSkeleton, skeleton), cmp.Diff(want, shown))
		}
	}
}

func TestOtherPeoplesTextCannotSteerATerminal(t *testing.T) {
	const hostile = "\x1b]0;x\a\u009b2J\r\n::error::x"
	r := reportQuoting(hostile)
	r.Diagnostics[0].Detail, r.Outcome.Unlisted = hostile, []string{hostile}
	text := r.Page().Write(page.Options{Width: 40})
	if strings.ContainsAny(text, "\x1b\a\u009b\r") || regexp.MustCompile(`(?m)^\s*::`).MatchString(text) {
		t.Errorf("the report is %q", text)
	}
}
