package mockserver

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
)

// identityOf returns what clients know a row by. index is its place among the
// rows that they see.
func (s *Server) identityOf(l *list, r *storedRow, index int) string {
	switch s.vary.Identities {
	case IdentitiesPositions:
		return strconv.Itoa(index + 1)
	case IdentitiesRenewed:
		sum := sha256.Sum256(fmt.Appendf(nil, "%s/%d", r.Identity, l.generation))
		return hex.EncodeToString(sum[:20])
	default:
		return r.Identity
	}
}

// identified returns copies of rows, under the identities that clients see.
func (s *Server) identified(l *list, rows []*storedRow) []*storedRow {
	if s.vary.Identities == IdentitiesStable {
		return rows
	}
	copies := make([]*storedRow, len(rows))
	for i, r := range rows {
		copied := *r
		copied.Identity = s.identityOf(l, r, i)
		copies[i] = &copied
	}
	return copies
}

// rowsKnownAs returns the rows that truly have an identity now.
func (s *Server) rowsKnownAs(l *list, identity string) (rows []*storedRow) {
	if s.vary.Identities == IdentitiesStable {
		return l.byIdentity[identity]
	}
	for i, r := range l.liveRows() {
		if s.identityOf(l, r, i) == identity {
			rows = append(rows, r)
		}
	}
	return rows
}

// recognise gives the rows of a PUT the identities under which they are stored.
// Where clients see others, the content has to tell.
func (s *Server) recognise(l *list, sent []sentRow) {
	if s.vary.Identities == IdentitiesStable {
		return
	}
	names := func(columns string) []string { return slices.Sorted(slices.Values(splitNames(fold(columns)))) }
	held := l.liveRows()
	for i, in := range sent {
		sent[i].Identity.value = ""
		j := slices.IndexFunc(held, func(r *storedRow) bool {
			return r.Type == in.Type.value && fold(r.Feed) == fold(in.Feed.value) && r.TSID == in.TSID.value &&
				r.Pattern == in.Pattern.value && slices.Equal(names(r.Columns), names(in.Columns.value))
		})
		if j >= 0 {
			sent[i].Identity.value = held[j].Identity
			held = slices.Delete(held, j, j+1)
		}
	}
}
