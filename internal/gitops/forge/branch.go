package forge

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
)

const (
	driftBranch = "edits-made-elsewhere"
	heads       = "refs/heads/"
)

var (
	// refusedByGit finds what git-check-ref-format forbids.
	refusedByGit = regexp.MustCompile(`[\x00-\x20\x7f~^:?*\[\\]|\.\.|@\{|/\.|\.lock(/|$)|\.$`)
	notPlain     = regexp.MustCompile(`[^\w-]+`)
)

// branchFor names a configuration's drift branch, given origin's refs. A spare name stands
// in where Git refuses the plain one: for its characters, or as a/b cannot be beside a.
func branchFor(folder string, refs map[string]string) string {
	if folder == "" {
		return driftBranch
	}
	plain := driftBranch + "-" + folder
	digest := sha256.Sum256([]byte(folder))
	spare := fmt.Sprintf("%s-%x", notPlain.ReplaceAllString(plain, "-"), digest[:4])
	if refusedByGit.MatchString(plain) {
		return spare
	}
	for ref := range refs {
		if ref == heads+spare || strings.HasPrefix(ref, heads+plain+"/") || strings.HasPrefix(heads+plain, ref+"/") {
			return spare
		}
	}
	return plain
}
