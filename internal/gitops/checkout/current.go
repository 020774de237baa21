package checkout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"
)

// askTimeout bounds the wait for a remote that does not answer.
const askTimeout = 30 * time.Second

// CheckCurrent fails if the checkout lacks commits of its upstream. A detached head is
// compared with the runner's branch, or else with the default branch. If the remote
// cannot be asked, the last fetch decides, and the warning says so.
func (c *Checkout) CheckCurrent(ctx context.Context, token Token) (warning string, err error) {
	up, err := c.upstream(ctx)
	if err != nil {
		return "", err
	}
	tip, err := c.askTip(ctx, up, token)
	switch {
	case errors.Is(err, errNoRemote):
		return "", nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		warning = fmt.Sprintf("Could not ask %s for newer commits, so the checkout was only compared with what Git last fetched (%v). To be sure that it is current, mend that and run \"git fetch %[1]s\".", up.remote, err)
		tip, err = c.git.commit(ctx, "refs/remotes/"+up.remote+"/"+cmp.Or(up.branch, "HEAD"))
	}
	if tip == "" {
		return warning, err
	}
	head, err := c.git.commit(ctx, "HEAD")
	if err != nil {
		return warning, err
	}
	if current, err := c.git.contains(ctx, head, tip); current || err != nil {
		return warning, err
	}
	return warning, up.behind()
}

func (up upstream) behind() error {
	const danger = "and an old checkout would roll back merged work"
	switch {
	case up.branch == "":
		return fmt.Errorf(`the checkout is on no branch and behind the default branch of %s, %s. Run "git switch BRANCH" with the branch that is applied, then "git pull", and try again`, up.remote, danger)
	case up.detached || runnerBranch() != "":
		return fmt.Errorf("the checkout is behind %s/%s, %s. Start a new job on the tip of %[2]s", up.remote, up.branch, danger)
	}
	return fmt.Errorf(`the checkout is behind %s/%s, %s. Run "git pull --rebase --autostash %[1]s %[2]s", and try again`, up.remote, up.branch, danger)
}

// askTip returns "" if the remote has no such branch.
func (c *Checkout) askTip(ctx context.Context, up upstream, token Token) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, askTimeout)
	defer cancel()
	ref := "HEAD"
	if up.branch != "" {
		ref = branchPrefix + up.branch
	}
	ask := func(token Token) (string, error) {
		connected, err := c.connect(ctx, c.git, up.remote, token)
		if err != nil {
			return "", err
		}
		refs, err := connected.remoteRefs(ctx, ref)
		return refs[ref], err
	}
	tip, err := ask(token)
	if err != nil && token.Secret != "" {
		// The checkout's own credentials may read what the token may not.
		tip, err = ask(Token{})
	}
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("no answer in %v", askTimeout)
	}
	return tip, err
}
