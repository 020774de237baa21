package forge

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"terraform-provider-marketplace/internal/gitops/checkout"
)

// Offer is what a drift run has found.
type Offer struct {
	// EditsRemain is false only if the run has shown that there is no edit. The
	// request is then closed, and neither function is called.
	EditsRemain bool
	// Write takes the edits into the configuration's folder in a private copy of the last commit.
	Write func(dir string) error
	// Body gives the request's Markdown. It is called after Write.
	Body func() string
	// Workspace is empty for the default one. Each other has a request of its own.
	Workspace string
}

const (
	title          = "Keep the edits that were made elsewhere"
	closingComment = "No edit is left for this request to keep."
	outdatedNotice = "**The files of this request are from an earlier run, and may hold edits that have been taken back since.** " +
		"None of the edits below can be written into a file.\n\n"
)

// KeepRequest opens, updates or closes a configuration's one drift request, into the branch
// that the checkout is on. It never pushes over a person's commit, and leaves the checkout as it is.
func KeepRequest(ctx context.Context, host Host, co *checkout.Checkout, offer Offer) (Outcome, error) {
	outcome, err := keepRequest(ctx, host, co, offer)
	if errors.Is(err, checkout.ErrBranchMoved) {
		err = errors.New("someone pushed to its branch during this run, and their work was left as it is. Run this again")
	}
	if err != nil {
		return Outcome{}, fmt.Errorf("the drift request was not brought up to date: %w", err)
	}
	return outcome, nil
}

// Scope tells one configuration's comment and request from another's. It is "" for the
// default workspace at the root of the Git repository.
func Scope(folder, workspace string) string {
	if workspace == "" {
		return folder
	}
	return folder + "@" + workspace
}

// keeper is one run of KeepRequest.
type keeper struct {
	host    Host
	private *checkout.Copy

	title, branch, base string
	// tip is "" if origin has no drift branch.
	tip, baseTip string
	open         *request
}

func keepRequest(ctx context.Context, host Host, co *checkout.Checkout, offer Offer) (Outcome, error) {
	base, err := co.Branch(ctx)
	if err != nil {
		return Outcome{}, err
	}
	private, err := co.Copy(ctx, host.token())
	if err != nil {
		return Outcome{}, err
	}
	defer private.Remove()

	k := &keeper{host: host, private: private, title: title, base: base}
	scope := Scope(co.Folder(), offer.Workspace)
	if scope != "" {
		k.title += " (" + scope + ")"
	}
	if err := k.survey(ctx, scope); err != nil {
		return Outcome{}, err
	}
	if !offer.EditsRemain && k.open == nil {
		return k.outcome(None), nil
	}
	if err := k.fetch(ctx); err != nil {
		return Outcome{}, err
	}
	if commit, err := k.personsCommit(ctx); commit != "" || err != nil {
		held := k.outcome(Held)
		held.Commit = commit
		return held, err
	}
	if !offer.EditsRemain {
		return k.outcome(Closed), k.close(ctx)
	}
	action, err := k.offer(ctx, offer)
	return k.outcome(action), err
}

func (k *keeper) outcome(action Action) Outcome {
	outcome := Outcome{Action: action, Branch: k.branch}
	if k.open != nil {
		outcome.URL = k.open.url
	}
	return outcome
}

// survey finds the two branches and the open request.
func (k *keeper) survey(ctx context.Context, folder string) error {
	refs, err := k.private.OriginRefs(ctx, heads+k.base, heads+driftBranch+"*")
	if err != nil {
		return unreadable(err)
	}
	k.branch = branchFor(folder, refs)
	k.tip, k.baseTip = refs[heads+k.branch], refs[heads+k.base]
	switch {
	case k.base == k.branch:
		return fmt.Errorf("the checkout is on %s, which is the request's own branch. Run this on the branch that is applied", k.base)
	case k.baseTip == "":
		return fmt.Errorf("origin has no branch %s for it to go into. Push that branch, or run this on the one that is applied", k.base)
	}
	k.open, err = k.host.newestRequest(ctx, k.branch, stateOpen)
	if k.open != nil && k.open.base != k.base {
		return fmt.Errorf("it goes into %s, and this run is on %s. Run this on %[1]s, or close the request at %[3]s and delete its branch", k.open.base, k.base, k.open.url)
	}
	return err
}

func unreadable(err error) error {
	return fmt.Errorf(`origin cannot be read (%w). Check that the host is up, that the token may read the repository, and that "git remote get-url origin" gives its present address`, err)
}

// fetch gets the history that is needed, and checks that origin has the checkout's commit.
func (k *keeper) fetch(ctx context.Context) error {
	if k.tip == "" && k.baseTip == k.private.Head {
		return nil
	}
	branches := []string{k.base}
	if k.tip != "" {
		branches = append(branches, k.branch)
	}
	if err := k.private.Fetch(ctx, branches...); err != nil {
		return unreadable(err)
	}
	pushed, err := k.private.Contains(ctx, k.baseTip, k.private.Head)
	if err == nil && !pushed {
		err = fmt.Errorf("the checkout has commits that origin/%s lacks, and the request would hold them too. Push them first, or run this in a fresh clone of %[1]s", k.base)
	}
	return err
}

// personsCommit returns a commit that a push to the branch would lose, or "".
func (k *keeper) personsCommit(ctx context.Context) (string, error) {
	if k.tip == "" {
		return "", nil
	}
	commit, err := k.private.PersonsCommit(ctx, k.tip, k.baseTip)
	if commit == "" {
		return "", err
	}
	// A squash or a rebase merges the work, but not the commits.
	merged, err := k.host.newestRequest(ctx, k.branch, stateMerged)
	if merged == nil {
		return commit, err
	}
	refs, err := k.private.OriginRefs(ctx, merged.headRef)
	if err != nil {
		return "", unreadable(err)
	}
	return k.private.PersonsCommit(ctx, k.tip, k.baseTip, cmp.Or(refs[merged.headRef], merged.head))
}

func (k *keeper) close(ctx context.Context) error {
	if err := k.host.closeRequest(ctx, k.open.number); err != nil {
		return err
	}
	return k.host.addComment(ctx, k.open.number, closingComment)
}

func (k *keeper) offer(ctx context.Context, offer Offer) (Action, error) {
	change, err := k.private.Change(ctx, k.title, offer.Write)
	switch {
	case err != nil || change == "" && k.open == nil:
		return None, err
	case change == "":
		return Outdated, k.host.editRequest(ctx, k.open.number, newPostable(outdatedNotice+offer.Body()))
	}
	pushed, err := k.push(ctx, change)
	if err != nil {
		return None, err
	}
	body := newPostable(offer.Body())
	switch {
	case k.open == nil:
		k.open, err = k.host.openRequest(ctx, k.branch, k.base, k.title, body)
		return Opened, err
	case pushed:
		return Updated, k.host.editRequest(ctx, k.open.number, body)
	}
	return Unchanged, k.host.editRequest(ctx, k.open.number, body)
}

// push leaves a branch that holds the change already, as a push can dismiss approvals.
func (k *keeper) push(ctx context.Context, change string) (pushed bool, err error) {
	if k.tip != "" {
		if same, err := k.private.Equivalent(ctx, k.tip, change); same || err != nil {
			return false, err
		}
	}
	if err := k.private.Push(ctx, change, k.branch, k.tip); err != nil {
		return false, fmt.Errorf(`origin did not take the push (%w). Check that the token may push (on GitHub, "contents: write"), and that no rule keeps it from force-pushing to %s`, err, k.branch)
	}
	return true, nil
}
