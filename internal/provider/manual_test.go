package provider

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	checkout = os.DirFS("../..")

	fencedCode     = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	relativeLink   = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	heading        = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInAnAnchor  = regexp.MustCompile(`[^\pL\pN_ -]`)
	hasSubcategory = regexp.MustCompile(`(?m)^subcategory: "[^"]+"$`)
)

func TestLinksOfTheManualResolve(t *testing.T) {
	t.Parallel()
	for _, page := range append(generatedPages(t), "README.md", "DESIGN.md", "CONTRIBUTING.md", "examples/gitops/README.md") {
		for _, link := range relativeLink.FindAllStringSubmatch(proseOf(t, page), -1) {
			target, anchor := page, link[2]
			if link[1] != "" {
				target = path.Join(path.Dir(page), link[1])
			}
			if _, err := fs.Stat(checkout, target); err != nil {
				t.Errorf("%s links to %s, which is missing", page, target)
			} else if anchor != "" && !hasAnchor(proseOf(t, target), anchor) {
				t.Errorf("%s links to #%s, which %s lacks", page, anchor, target)
			}
		}
	}
}

func TestEveryPageButTheIndexHasASubcategory(t *testing.T) {
	t.Parallel()
	for _, page := range generatedPages(t) {
		if page != "docs/index.md" && !hasSubcategory.MatchString(proseOf(t, page)) {
			t.Errorf("%s has no subcategory", page)
		}
	}
}

func generatedPages(t *testing.T) []string {
	t.Helper()
	pages, err := fs.Glob(checkout, "docs/*/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no pages in docs/: %v", err)
	}
	return append(pages, "docs/index.md")
}

func proseOf(t *testing.T, page string) string {
	t.Helper()
	text, err := fs.ReadFile(checkout, page)
	if err != nil {
		t.Fatal(err)
	}
	return fencedCode.ReplaceAllString(string(text), "")
}

// hasAnchor names a heading as GitHub does.
func hasAnchor(prose, anchor string) bool {
	return strings.Contains(prose, `<a id="`+anchor+`">`) || slices.ContainsFunc(heading.FindAllStringSubmatch(prose, -1), func(match []string) bool {
		return strings.ReplaceAll(notInAnAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-") == anchor
	})
}
