package manifest

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"terraform-provider-marketplace/internal/series"
)

// longestStem leaves room for the folders within the 260 characters of a path on Windows.
const longestStem = 100

var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)`)

// FileFor returns a name for a list's sheet that Linux, macOS and Windows can all
// hold beside the taken ones, which are folded.
func FileFor(list string, taken map[string]bool) string {
	stem := strings.Trim(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || strings.ContainsRune(`<>:"/\|?*~`, r) {
			return '_'
		}
		return r
	}, list), " .-")
	stem = strings.ToValidUTF8(stem[:min(len(stem), longestStem)], "")
	if windowsDevice.MatchString(stem) || stem == "" {
		stem = "list_" + stem
	}

	file := stem + ".csv"
	// A hash, and not a count, so that two branches never give one file to two lists.
	for sum := sha256.Sum256([]byte(list)); file != list+".csv" || taken[series.Fold(file)]; sum = sha256.Sum256(sum[:]) {
		if file = fmt.Sprintf("%s-%x.csv", stem, sum[:3]); !taken[series.Fold(file)] {
			break
		}
	}
	return file
}
