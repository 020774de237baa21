package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// folder is a place to run commands in, with variables added to the environment.
type folder struct {
	dir string
	env []string
}

func (f folder) with(env ...string) folder {
	return folder{f.dir, slices.Concat(f.env, env)}
}

// run returns a command's output, and fails the test on another exit status.
func (f folder) run(t *testing.T, status int, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir = f.dir
	cmd.Env = append(cmd.Environ(), f.env...)
	out, err := cmd.CombinedOutput()
	if got := cmd.ProcessState.ExitCode(); got != status {
		t.Fatalf("%s %q exited with %d (%v), want %d:\n%.5000s", name, args, got, err, status, out)
	}
	return string(out)
}

// write makes a file, which can be run.
func (f folder) write(t *testing.T, name, content string) {
	t.Helper()
	withoutForks(t, func() error { return os.WriteFile(filepath.Join(f.dir, name), []byte(content), 0o700) })
}

func (f folder) copyIn(t *testing.T, from, to string) {
	t.Helper()
	withoutForks(t, func() error { return os.CopyFS(filepath.Join(f.dir, to), os.DirFS(from)) })
}

// withoutForks keeps another test's child from inheriting a script that is open
// for writing, which would make running it fail with "text file busy".
func withoutForks(t *testing.T, write func() error) {
	t.Helper()
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := write(); err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// wantText ignores how Terraform wraps its lines.
func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	oneLine := strings.Join(strings.Fields(text), " ")
	for _, part := range parts {
		if !strings.Contains(oneLine, part) {
			t.Errorf("%q is missing from:\n%.5000s", part, text)
		}
	}
}
