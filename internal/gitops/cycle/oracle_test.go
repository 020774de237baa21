package cycle

// The oracle restates the manual's table of the merge on bits, and shares no code with it.

// expectation is what an apply must do with one list.
type expectation struct {
	conflict, tripsGuard bool
	// needsImport is a conflict that undoing cannot settle.
	needsImport bool
	// after is nil if the server must lack the list.
	after *content
}

// expect takes nil for a side that lacks the list.
func expect(name string, base, ours *declared, theirs *content) expectation {
	switch {
	case base == nil && ours == nil, ours == nil && !base.unprotected:
		return expectation{after: theirs}
	case base == nil && theirs == nil:
		return expectation{after: &ours.content}
	case base == nil && !ours.imported:
		return expectation{conflict: true, needsImport: true}
	case base == nil && name != shared:
		return expectation{conflict: ours.content != *theirs, after: theirs}
	case base == nil:
		e := expectMerged(name, content{description: ours.description}, ours.content, *theirs)
		e.conflict = e.conflict || ours.description != theirs.description
		return e
	case ours == nil:
		return expectation{conflict: theirs != nil && ownedPart(name, *theirs, base.content) != base.content}
	case theirs == nil:
		return expectation{conflict: ours.content != base.content}
	}
	return expectMerged(name, base.content, ours.content, *theirs)
}

func expectMerged(name string, base, ours, theirs content) expectation {
	e := expectation{after: &content{description: theirs.description}}
	if ours.description != base.description {
		e.after.description = ours.description
		e.conflict = theirs.description != base.description && theirs.description != ours.description
	}
	removed := 0
	for i, b := range base.rows {
		o, t := ours.rows[i], theirs.rows[i]
		changed := b ^ o
		e.after.rows[i] = o&changed | t&^changed
		if o != b && t != b && o != t && (o == 0 || t == 0 || e.after.rows[i] == 0) {
			e.conflict = true
		}
		if name == shared && b == 0 && o != 0 && t != 0 {
			e.conflict, e.needsImport = true, true
		}
		if b != 0 && o == 0 && t != 0 {
			removed++
		}
	}
	e.tripsGuard = removed > limitOf(name)
	return e
}

// ownedPart leaves out the series of the shared list that no row resource holds.
func ownedPart(name string, served, owned content) content {
	for i, set := range owned.rows {
		if name == shared && set == 0 {
			served.rows[i] = 0
		}
	}
	return served
}

func removals(from, to content) (count int) {
	for i, set := range from.rows {
		if set != 0 && to.rows[i] == 0 {
			count++
		}
	}
	return count
}
