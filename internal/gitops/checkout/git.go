package checkout

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// git runs the git program. Its settings travel in the environment, since every user
// of a machine can read a process's arguments.
type git struct {
	dir      string
	env      []string
	settings []setting
	secrets  []string
}

type setting struct{ key, value string }

func (g git) with(settings ...setting) git {
	g.settings = slices.Concat(g.settings, settings)
	return g
}

func (g git) withEnv(variables ...string) git {
	g.env = slices.Concat(g.env, variables)
	return g
}

// gitError is a failure as Git worded it.
type gitError struct {
	status int
	text   string
}

func (e *gitError) Error() string { return e.text }

// run returns the output without its last line end.
func (g git) run(ctx context.Context, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = g.dir, g.environment(), &stdout, &stderr
	// Git's helper for HTTP or SSH can outlive it, and keep the pipes open.
	cmd.WaitDelay = time.Second
	err := cmd.Run()
	if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		return strings.TrimSuffix(stdout.String(), "\n"), nil
	}
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		said := cmp.Or(strings.Join(strings.Fields(g.redact(stderr.String())), " "), exit.String())
		return "", &gitError{exit.ExitCode(), fmt.Sprintf("git %s: %s", args[0], said)}
	}
	return "", err
}

// lookUp runs a command that exits with 1 to say "no".
func (g git) lookUp(ctx context.Context, args ...string) (output string, found bool, err error) {
	output, err = g.run(ctx, args...)
	if failure, ok := errors.AsType[*gitError](err); ok && failure.status == 1 {
		return "", false, nil
	}
	return output, err == nil, err
}

// commit resolves a name, to "" if the repository has no such commit.
func (g git) commit(ctx context.Context, name string) (string, error) {
	id, _, err := g.withEnv("GIT_NO_LAZY_FETCH=1").lookUp(ctx, "rev-parse", "--quiet", "--verify", "--end-of-options", name+"^{commit}")
	return id, err
}

// contains reports whether ancestor is the commit, or in its history.
func (g git) contains(ctx context.Context, commit, ancestor string) (bool, error) {
	if known, err := g.commit(ctx, ancestor); known == "" || commit == "" {
		return false, err
	}
	_, found, err := g.lookUp(ctx, "merge-base", "--is-ancestor", ancestor, commit)
	return found, err
}

// droppedVariables would point Git at another repository, as they do in a hook, or log the token.
var droppedVariables = regexp.MustCompile(`^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX|DIFF_OPTS|CURL_VERBOSE|TRACE\w*)=`)

func (g git) environment() []string {
	env := slices.DeleteFunc(os.Environ(), droppedVariables.MatchString)
	env = append(env, "LC_ALL=C", "GIT_TERMINAL_PROMPT=0", "GCM_INTERACTIVE=never")
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for _, s := range g.settings {
		env = append(env, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", count, s.key), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", count, s.value))
		count++
	}
	return append(append(env, g.env...), "GIT_CONFIG_COUNT="+strconv.Itoa(count))
}

var userInAddress = regexp.MustCompile(`://[^/\s]+@`)

func (g git) redact(text string) string {
	for _, secret := range g.secrets {
		text = strings.ReplaceAll(text, secret, "***")
	}
	return userInAddress.ReplaceAllString(text, "://")
}
