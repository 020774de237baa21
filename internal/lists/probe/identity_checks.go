package probe

import (
	"context"
	"errors"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// identityLog holds the kinds of write that were seen to keep the identities of
// other rows, and those that were seen to change them.
type identityLog struct{ keptBy, changedBy []string }

// note compares the rows that a write should have left alone with the list after it.
func (l *identityLog) note(write string, untouched []mpclient.Row, after *mpclient.List) {
	now, compared := byContent(after.Rows), false
	for content, rows := range byContent(untouched) {
		if len(now[content]) == 0 {
			continue
		}
		compared = true
		if !slices.Contains(identities(now[content]), rows[0].Identity) {
			l.changedBy = append(l.changedBy, write)
			return
		}
	}
	if compared {
		l.keptBy = append(l.keptBy, write)
	}
}

func (p *probe) identityStability(context.Context) (string, error) {
	var parts []string
	if writes := p.identityLog.keptBy; len(writes) > 0 {
		parts = append(parts, "kept after "+strings.Join(writes, ", "))
	}
	if writes := p.identityLog.changedBy; len(writes) > 0 {
		parts = append(parts, "changed after "+strings.Join(writes, ", "))
	}
	if len(parts) == 0 {
		return "", errors.New("it takes a write that leaves other rows in place")
	}
	return strings.Join(parts, "; "), nil
}

func identities(rows []mpclient.Row) []string {
	var all []string
	for _, row := range rows {
		if row.Identity != "" && !slices.Contains(all, row.Identity) {
			all = append(all, row.Identity)
		}
	}
	return all
}

// byContent groups rows by what they publish, which outlasts an identity.
func byContent(rows []mpclient.Row) map[string][]mpclient.Row {
	groups := map[string][]mpclient.Row{}
	for _, row := range rows {
		content := series.Fold(row.Feed+"\n"+keyParts(row)+"\n"+row.Columns) + "\n" + row.Pattern
		groups[content] = append(groups[content], row)
	}
	return groups
}

// holdsAll reports whether a list has all the rows, under whatever identities.
func holdsAll(list *mpclient.List, rows []mpclient.Row) bool {
	held := byContent(list.Rows)
	for content, wanted := range byContent(rows) {
		if len(held[content]) < len(wanted) {
			return false
		}
	}
	return true
}
