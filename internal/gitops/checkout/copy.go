package checkout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Copy is a private repository that starts from the checkout's last commit, and
// reaches its origin. It borrows the checkout's objects, and has none of its hooks.
type Copy struct {
	// Head is the checkout's last commit.
	Head string

	git          git
	temp, folder string
}

// Copy makes a private copy, which the caller removes.
func (c *Checkout) Copy(ctx context.Context, token Token) (*Copy, error) {
	head, err := c.git.commit(ctx, "HEAD")
	if head == "" {
		return nil, cmp.Or(err, errors.New("the Git repository has no commit yet. Commit the configuration and push it"))
	}
	temp, err := os.MkdirTemp("", "marketplace-copy-")
	if err != nil {
		return nil, err
	}
	private := &Copy{Head: head, temp: temp, folder: c.folder}
	if private.temp, err = filepath.Abs(temp); err == nil {
		err = private.setUp(ctx, c, token)
	}
	if err != nil {
		_ = os.RemoveAll(temp)
		return nil, err
	}
	return private, nil
}

// Remove deletes the copy.
func (p *Copy) Remove() { _ = os.RemoveAll(p.temp) }

func (p *Copy) gitDir() string { return filepath.Join(p.temp, ".git") }

func (p *Copy) setUp(ctx context.Context, c *Checkout, token Token) error {
	settings, err := c.connectionSettings(ctx)
	if err != nil {
		return err
	}
	// Git runs in the checkout's folder, from which a relative address or path starts.
	private := c.git.withEnv("GIT_DIR="+p.gitDir(), "GIT_WORK_TREE="+p.temp).with(settings...).with(
		setting{"core.hooksPath", os.DevNull}, setting{"core.fsmonitor", "false"}, setting{"core.sparseCheckout", "false"},
		setting{"gc.auto", "0"}, setting{"maintenance.auto", "false"})
	if _, partial, _ := c.git.lookUp(ctx, "config", "--get", "remote.origin.promisor"); partial {
		private = private.with(setting{"remote." + connection + ".promisor", "true"})
	}
	p.git, err = c.connect(ctx, private, "origin", token)
	if errors.Is(err, errNoRemote) {
		return errors.New(`the Git repository has no remote named origin. Add it with "git remote add origin ADDRESS"`)
	}
	if err != nil {
		return err
	}
	return p.create(ctx, c)
}

func (p *Copy) create(ctx context.Context, c *Checkout) error {
	output, err := c.git.run(ctx, "rev-parse", "--show-object-format", "--path-format=absolute", "--git-common-dir")
	if err != nil {
		return err
	}
	format, source, _ := strings.Cut(output, "\n")
	if _, err := c.git.run(ctx, "init", "--quiet", "--template=", "--object-format="+format, p.temp); err != nil {
		return err
	}
	files := map[string]string{
		"objects/info/alternates": source + "/objects\n",
		// These outrank every other attribute and autocrlf, so files keep their bytes.
		"info/attributes": "* -text -filter -ident -working-tree-encoding !diff !merge\n",
	}
	if shallow, err := os.ReadFile(filepath.Join(source, "shallow")); err == nil {
		files["shallow"] = string(shallow)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for name, content := range files {
		path := filepath.Join(p.gitDir(), name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
			return err
		}
	}
	return nil
}

// Change lets write work on the configuration's folder as the last commit has it, and
// returns the commit of what it changed, or "" if it changed nothing.
func (p *Copy) Change(ctx context.Context, subject string, write func(dir string) error) (string, error) {
	if _, err := p.git.run(ctx, "read-tree", "--reset", "-u", p.Head); err != nil {
		return "", err
	}
	dir := filepath.Join(p.temp, filepath.FromSlash(p.folder))
	if _, err := os.Stat(dir); err != nil {
		return "", fmt.Errorf("the last commit has no folder %s. Commit the configuration and push it", p.folder)
	}
	if err := write(dir); err != nil {
		return "", err
	}
	if _, err := p.git.run(ctx, "add", "--all", "--force"); err != nil {
		return "", err
	}
	tree, err := p.git.run(ctx, "write-tree")
	if err != nil {
		return "", err
	}
	if same, err := p.sameFiles(ctx, p.Head, tree); same || err != nil {
		return "", err
	}
	return p.commitSealed(ctx, subject, tree)
}

func (p *Copy) sameFiles(ctx context.Context, a, b string) (bool, error) {
	_, same, err := p.git.lookUp(ctx, "diff-tree", "--quiet", "-r", a, b)
	return same, err
}

// Contains reports whether ancestor is the commit, or in its history.
func (p *Copy) Contains(ctx context.Context, commit, ancestor string) (bool, error) {
	return p.git.contains(ctx, commit, ancestor)
}

// Equivalent reports whether merging tip would do the same as merging change.
func (p *Copy) Equivalent(ctx context.Context, tip, change string) (bool, error) {
	if current, err := p.Contains(ctx, tip, p.Head); !current {
		return false, err
	}
	return p.sameFiles(ctx, tip, change)
}

// OriginRefs returns the commit of each of origin's refs that matches a pattern.
func (p *Copy) OriginRefs(ctx context.Context, patterns ...string) (map[string]string, error) {
	return p.git.remoteRefs(ctx, patterns...)
}

// Fetch gets origin's branches, with the history that a shallow checkout lacks.
func (p *Copy) Fetch(ctx context.Context, branches ...string) error {
	args := []string{"fetch", "--quiet", "--no-tags", "--no-recurse-submodules"}
	if _, err := os.Stat(filepath.Join(p.gitDir(), "shallow")); err == nil {
		args = append(args, "--unshallow")
	}
	args = append(args, connection)
	for _, branch := range branches {
		args = append(args, branchPrefix+branch)
	}
	_, err := p.git.run(ctx, args...)
	return err
}

// ErrBranchMoved says that someone else has pushed to a branch since it was read.
var ErrBranchMoved = errors.New("the branch has moved")

// Push sets a branch of origin to the commit, if it is still at expected, which is "" for no branch.
func (p *Copy) Push(ctx context.Context, commit, branch, expected string) error {
	ref := branchPrefix + branch
	_, err := p.git.run(ctx, "push", "--quiet", "--no-verify", "--no-signed", "--no-follow-tags", "--recurse-submodules=no",
		"--force-with-lease="+ref+":"+expected, connection, commit+":"+ref)
	if err != nil && strings.Contains(err.Error(), "(stale info)") {
		return ErrBranchMoved
	}
	return err
}
