// Package checkout asks Git about the checkout that holds a configuration, and makes
// commits in a private copy of it. It never changes the checkout's files, index or refs.
package checkout

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"strings"
)

// ErrNotInGit says that a folder is in no Git repository, or that there is no git program.
var ErrNotInGit = errors.New("not in a Git repository")

// Checkout is a working tree of Git's, seen from a configuration's folder.
type Checkout struct {
	git    git
	folder string
}

// Open finds the checkout that holds dir.
func Open(ctx context.Context, dir string) (*Checkout, error) {
	output, err := git{dir: dir}.run(ctx, "rev-parse", "--show-toplevel", "--show-prefix")
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, fmt.Errorf("%w, as far as can be told without a git program on the PATH", ErrNotInGit)
	case err != nil && strings.Contains(err.Error(), "not a git repository"):
		return nil, ErrNotInGit
	case err != nil:
		return nil, err
	}
	root, prefix, _ := strings.Cut(output, "\n")
	return &Checkout{git: git{dir: root}, folder: strings.TrimSuffix(prefix, "/")}, nil
}

// Folder is the configuration's path in the Git repository, with slashes. It is "" at the root.
func (c *Checkout) Folder() string { return c.folder }

const branchPrefix = "refs/heads/"

// upstream is the branch of a remote that the checkout follows.
type upstream struct {
	remote string
	// branch is "" for a detached head that no runner explains.
	branch   string
	detached bool
}

func (c *Checkout) upstream(ctx context.Context) (upstream, error) {
	ref, attached, err := c.git.lookUp(ctx, "symbolic-ref", "--quiet", "HEAD")
	if !attached {
		return upstream{remote: "origin", branch: runnerBranch(), detached: true}, err
	}
	tracked, err := c.git.run(ctx, "for-each-ref", "--format=%(upstream:remotename) %(upstream:remoteref)", ref)
	if remote, remoteRef, _ := strings.Cut(tracked, " "); remote != "" && remote != "." {
		return upstream{remote: remote, branch: strings.TrimPrefix(remoteRef, branchPrefix)}, nil
	}
	return upstream{remote: "origin", branch: strings.TrimPrefix(ref, branchPrefix)}, err
}

// runnerBranch is the branch that a job runs on. That of a tag or a request has none.
func runnerBranch() string {
	if branch, ok := strings.CutPrefix(os.Getenv("GITHUB_REF"), branchPrefix); ok {
		return branch
	}
	if os.Getenv("GITHUB_REF_TYPE") == "branch" && os.Getenv("GITHUB_REF") == "" {
		return os.Getenv("GITHUB_REF_NAME")
	}
	return os.Getenv("CI_COMMIT_BRANCH")
}

// Branch names the branch that the run is on, as its remote calls it.
func (c *Checkout) Branch(ctx context.Context) (string, error) {
	up, err := c.upstream(ctx)
	if err == nil && up.branch == "" {
		err = errors.New(`the checkout is on no branch (a detached head). Run "git switch BRANCH" with the branch that is applied, or start the job on that branch`)
	}
	return up.branch, err
}

// HasUncommitted reports whether any of these paths in the configuration's folder differs from the last commit.
func (c *Checkout) HasUncommitted(ctx context.Context, names ...string) (bool, error) {
	args := []string{"--no-optional-locks", "status", "--porcelain", "--"}
	for _, name := range names {
		args = append(args, ":(top,literal)"+path.Join(c.folder, name))
	}
	changes, err := c.git.run(ctx, args...)
	return changes != "", err
}
