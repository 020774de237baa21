package forge

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// postable is Markdown that any host takes, and takes as text alone.
type postable string

const (
	// longestPost is GitHub's limit in characters, the lowest of the hosts.
	longestPost = 65536
	cutNotice   = "\n\n**The rest is too long to show here. The job's log has the whole report.**"
)

// quickAction is a line that GitLab could run as a command, such as /merge.
var quickAction = regexp.MustCompile(`(?m)^([ \t\v\f]*)/`)

func newPostable(markdown string) postable {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", "\ufffd").Replace(markdown)
	// A space of no width shows neither in prose nor in a code block, as a backslash would.
	text = quickAction.ReplaceAllString(text, "$1\u200b/")
	if utf8.RuneCountInString(text) > longestPost {
		text = string([]rune(text)[:longestPost-len(cutNotice)]) + cutNotice
	}
	return postable(strings.TrimRight(text, "\n"))
}
