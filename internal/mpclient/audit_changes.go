package mpclient

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
)

// AuditChange is an entry of the audit log as a person would tell it. The guide
// names no field, so each part is a guess, and is empty if there is none.
type AuditChange struct {
	When      time.Time
	Who, What string
}

var (
	userField    = regexp.MustCompile(`(?i)^(user|e?mail|login|actor|author)`)
	emailAddress = regexp.MustCompile(`^[^@\s]+@[^@\s]+\.[^@\s]+$`)
	eventType    = regexp.MustCompile(`^publisher\.\w+$`)
)

// Changes returns the newest entries that name a list, without its runs.
func (l AuditLog) Changes(list string, most int) []AuditChange {
	var changes []AuditChange
	word := listAsWord(list)
	for _, entry := range l.Entries {
		if len(changes) == most {
			break
		}
		if entry.names(list, word) && !slices.Contains(slices.Collect(maps.Values(entry)), auditListRun) {
			changes = append(changes, entry.change(list))
		}
	}
	return changes
}

func (e AuditEntry) change(list string) AuditChange {
	change := AuditChange{When: e.when()}
	var details []string
	for _, name := range slices.Sorted(maps.Keys(e)) {
		switch text := e[name]; {
		case text == "" || text == list || !(AuditEntry{name: text}).when().IsZero():
		case emailAddress.MatchString(text) || change.Who == "" && userField.MatchString(name):
			change.Who = text
		case eventType.MatchString(text):
			change.What = text
		default:
			details = append(details, text)
		}
	}
	// The type of an event is the API's jargon, and is left out beside a sentence.
	if change.What != "" && !slices.ContainsFunc(details, func(text string) bool { return strings.Contains(text, " ") }) {
		details = slices.Insert(details, 0, change.What)
	}
	change.What = strings.Join(details, "; ")
	return change
}
