package textfile

import (
	"errors"
	"fmt"
	"strings"
)

const lfsPointerStart = "version https://git-lfs.github.com/spec/"

// CheckGitLeftovers refuses what Git leaves in a file's place, or within it, when
// it could not finish: an LFS pointer, or the markers of a merge conflict.
func CheckGitLeftovers(text string) error {
	if strings.HasPrefix(text, lfsPointerStart) {
		return errors.New("this is a Git LFS pointer and not the file that it stands for; " +
			"run git lfs pull (if Git LFS is new on this machine, run git lfs install first), and in a CI job check out the LFS files too")
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if isConflictMarker(line, "<<<<<<<") || isConflictMarker(line, ">>>>>>>") {
			return fmt.Errorf("line %d is a marker of an unresolved Git merge conflict; keep the lines that are right, and delete the markers <<<<<<<, ======= and >>>>>>>", number)
		}
	}
	return nil
}

func isConflictMarker(line, marker string) bool {
	rest, ok := strings.CutPrefix(line, marker)
	return ok && (rest == "" || rest[0] == ' ' || rest[0] == '\n')
}
