package forge

import "fmt"

// Action is what became of the drift request.
type Action int

// The actions.
const (
	// None: no request is open, and there is nothing to put in one.
	None Action = iota
	Opened
	// Updated: the request holds other edits than before, or a newer base.
	Updated
	// Unchanged: the request held the edits already. Only its text is new.
	Unchanged
	// Outdated: edits remain, but none that a file can take. The request stays open, and says so.
	Outdated
	Closed
	// Held: the branch has a person's commit, so it and its request were left as they are.
	Held
)

// Outcome says what KeepRequest did.
type Outcome struct {
	Action Action
	// URL is the request's address, if one is open or was just closed.
	URL    string
	Branch string
	// Commit is the person's commit that holds the branch.
	Commit string
}

// String tells the outcome in whole sentences of plain text. It is "" for None.
func (o Outcome) String() string {
	switch o.Action {
	case Opened:
		return "Opened a request that keeps the edits when it is merged: " + o.URL
	case Updated:
		return "Updated the request that keeps the edits when it is merged: " + o.URL
	case Unchanged:
		return "The open request holds these edits already, and keeps them when it is merged: " + o.URL
	case Outdated:
		return "None of these edits can be written into a file, so the open request still holds those of an earlier run: " + o.URL
	case Closed:
		return "Closed the request, as no edit is left for it to keep: " + o.URL
	case Held:
		return o.howToFree()
	}
	return ""
}

func (o Outcome) howToFree() string {
	held := fmt.Sprintf("The branch %s holds a person's commit (%.10s), so it was left as it is, and may hold edits that have been taken back since.", o.Branch, o.Commit)
	const discard = "delete the branch on the Git host if that commit is not wanted. The next run then offers the edits that remain"
	if o.URL == "" {
		return held + " To free it, open a request from it and merge that, or " + discard + "."
	}
	return held + " To free it, merge its request, or " + discard + ". The request: " + o.URL
}
