package checkout

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
)

// An amended commit keeps its author, and a rebased one gets a new committer, so names
// cannot tell our commit from a person's. Its message therefore ends in a seal: a
// digest of the subject and the change, which a clean rebase keeps and an amend breaks.
const (
	authorName  = "Drift workflow"
	authorEmail = "drift-workflow@localhost"
	sealLabel   = "\n\nMarketplace-Change: "
)

func (p *Copy) commitSealed(ctx context.Context, subject, tree string) (string, error) {
	message, err := p.sealed(ctx, subject, p.Head, tree)
	if err != nil {
		return "", err
	}
	return p.git.withEnv(
		"GIT_AUTHOR_NAME="+authorName, "GIT_AUTHOR_EMAIL="+authorEmail,
		"GIT_COMMITTER_NAME="+authorName, "GIT_COMMITTER_EMAIL="+authorEmail,
	).run(ctx, "commit-tree", "--no-gpg-sign", "-p", p.Head, "-m", message, tree)
}

// sealed returns the message for a change. One line of context is what a merge needs
// to be free of conflicts; line numbers and the files' digests move with the base.
func (p *Copy) sealed(ctx context.Context, subject, from, to string) (string, error) {
	patch, err := p.git.with(setting{"core.quotePath", "true"}, setting{"diff.suppressBlankEmpty", "false"}).
		run(ctx, "diff-tree", "-r", "--patch", "--text", "--unified=1", from, to)
	digest := sha256.New()
	fmt.Fprintln(digest, subject)
	for line := range strings.Lines(patch) {
		if !strings.HasPrefix(line, "@@") && !strings.HasPrefix(line, "index ") {
			fmt.Fprint(digest, line)
		}
	}
	return fmt.Sprintf("%s%s%x", subject, sealLabel, digest.Sum(nil)[:12]), err
}

// PersonsCommit returns the newest commit of tip that holds a person's work and is in
// the history of none of the merged commits, or "".
func (p *Copy) PersonsCommit(ctx context.Context, tip string, merged ...string) (string, error) {
	args := append([]string{"rev-list", "--ignore-missing", "--parents", tip, "--not"}, merged...)
	// With --ignore-missing, a tip that was not fetched would pass for nobody's work.
	if known, err := p.git.commit(ctx, tip); known == "" {
		return "", errors.Join(err, ErrBranchMoved)
	}
	output, err := p.git.run(ctx, args...)
	if err != nil {
		return "", err
	}
	for line := range strings.Lines(output) {
		ids := strings.Fields(line)
		automatic := false
		switch commit, parents := ids[0], ids[1:]; len(parents) {
		case 1:
			automatic, err = p.isOurs(ctx, commit, parents[0])
		case 2:
			automatic, err = p.isPlainMerge(ctx, commit, parents[0], parents[1])
		}
		if err != nil {
			return "", err
		}
		if !automatic {
			return ids[0], nil
		}
	}
	return "", nil
}

func (p *Copy) isOurs(ctx context.Context, commit, parent string) (bool, error) {
	output, err := p.git.run(ctx, "rev-list", "--max-count=1", "--format=%ae%x00%ce%x00%B", commit)
	if err != nil {
		return false, err
	}
	_, output, _ = strings.Cut(output, "\n") // the line that names the commit
	author, rest, _ := strings.Cut(output, "\x00")
	committer, message, _ := strings.Cut(strings.TrimSpace(rest), "\x00")
	subject, _, hasSeal := strings.Cut(message, sealLabel)
	if author != authorEmail || !hasSeal {
		// The scripts of earlier releases made no seal.
		return author == authorEmail && committer == authorEmail, nil
	}
	expected, err := p.sealed(ctx, subject, parent, commit)
	return message == expected, err
}

// statusUsage is how Git ends at an option that it does not know.
const statusUsage = 129

// isPlainMerge reports whether Git makes the same merge by itself.
func (p *Copy) isPlainMerge(ctx context.Context, commit, ours, theirs string) (bool, error) {
	tree, clean, err := p.git.lookUp(ctx, "merge-tree", "--write-tree", "--allow-unrelated-histories", ours, theirs)
	if failure, ok := errors.AsType[*gitError](err); ok && failure.status == statusUsage {
		return false, errOldGit
	}
	if !clean {
		return false, err
	}
	return p.sameFiles(ctx, commit, tree)
}
