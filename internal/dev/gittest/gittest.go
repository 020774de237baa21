// Package gittest runs Git in tests as a person would, and serves repositories over HTTP.
package gittest

import (
	"fmt"
	"net/http"
	"net/http/cgi"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Person is the author of the commits that Run makes.
const Person = "person"

// noFile can be neither read nor made. The null device itself will not do: as root,
// "git config --global" replaces it with a plain file.
var noFile = filepath.Join(os.DevNull, "none")

var foreignVariable = regexp.MustCompile(`^(GIT|GITHUB|GH|GITLAB|CI)_`)

// Isolate keeps the user's Git settings, and the variables of a runner or a hook, from the
// process. Call it from TestMain. The settings, as KEY=VALUE, stand in for the user's.
func Isolate(settings ...string) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); foreignVariable.MatchString(name) {
			_ = os.Unsetenv(name)
		}
	}
	set := func(name, value string) { _ = os.Setenv(name, value) }
	set("GIT_CONFIG_GLOBAL", noFile)
	set("GIT_CONFIG_NOSYSTEM", "1")
	set("GIT_CONFIG_COUNT", fmt.Sprint(len(settings)))
	for i, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		set(fmt.Sprint("GIT_CONFIG_KEY_", i), key)
		set(fmt.Sprint("GIT_CONFIG_VALUE_", i), value)
	}
}

// Run runs git in dir with none of the user's settings, and returns its trimmed output.
func Run(t testing.TB, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("git", append([]string{
		"-c", "user.name=" + Person, "-c", "user.email=" + Person + "@example.com", "-c", "init.defaultBranch=main", "-c", "maintenance.auto=false",
	}, args...)...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = dir, &stderr
	cmd.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+noFile, "GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_COUNT=0", "GIT_TERMINAL_PROMPT=0")
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("git %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return strings.TrimSpace(string(output))
}

// Commit writes a file of a checkout, and commits it.
func Commit(t testing.TB, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	Run(t, dir, "add", "--", name)
	Run(t, dir, "commit", "--message", "Change "+name)
}

// Handler serves the repositories under root to anyone, pushes included.
func Handler(t testing.TB, root string) http.Handler {
	t.Helper()
	program, err := exec.LookPath("git")
	if err != nil {
		t.Fatal(err)
	}
	return &cgi.Handler{Path: program, Args: []string{"http-backend"}, Env: []string{
		"GIT_PROJECT_ROOT=" + root, "GIT_HTTP_EXPORT_ALL=1", "REMOTE_USER=anyone", "GIT_CONFIG_NOSYSTEM=1",
	}}
}
