// Package gitea runs a real Git host for tests: the Gitea program that the variable
// GITEA names, on loopback, with SQLite in a temporary folder.
package gitea

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// The accounts. The person owns each repository, and the bot may write to it.
const (
	Person = "person"
	Bot    = "bot"

	password = "only-for-tests"
)

// Server is a running Gitea.
type Server struct {
	URL                   string
	PersonToken, BotToken string

	repositories atomic.Int64
}

const configuration = `RUN_MODE = prod
WORK_PATH = %[1]s
I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = %[2]d
ROOT_URL = http://127.0.0.1:%[2]d/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
PATH = %[1]s/gitea.db
SQLITE_JOURNAL_MODE = WAL
SQLITE_TIMEOUT = 20000
[security]
INSTALL_LOCK = true
PASSWORD_HASH_ALGO = pbkdf2_v1
[cron.update_checker]
ENABLED = false
[actions]
ENABLED = false
[oauth2]
ENABLED = false
[indexer]
ISSUE_INDEXER_TYPE = db
[queue]
TYPE = channel
[log]
LEVEL = Warn
`

// patience is how long Gitea gets to start, or to finish what it does in the background.
const patience = 2 * time.Minute

// Start runs Gitea until the test ends. It skips the test if GITEA is not set.
func Start(t testing.TB) *Server {
	t.Helper()
	program := os.Getenv("GITEA")
	if program == "" {
		t.Skip("needs a Git host: make test-host GITEA=<path>")
	}
	dir, port := t.TempDir(), freePort(t)
	file := filepath.Join(dir, "app.ini")
	if err := os.WriteFile(file, fmt.Appendf(nil, configuration, filepath.ToSlash(dir), port), 0o600); err != nil {
		t.Fatal(err)
	}
	// Gitea writes Git's global settings, so it must not learn where anyone else keeps theirs.
	env := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "GIT") || strings.HasPrefix(variable, "XDG_")
	})
	env = append(env, "HOME="+dir)
	command := func(args ...string) *exec.Cmd {
		cmd := exec.Command(program, append([]string{"--config", file, "--work-path", dir}, args...)...)
		cmd.Dir, cmd.Env = dir, env
		return cmd
	}
	for _, args := range [][]string{
		{"migrate"},
		{"admin", "user", "create", "--admin", "--username", Person, "--password", password, "--email", Person + "@example.com"},
	} {
		if output, err := command(args...).CombinedOutput(); err != nil {
			t.Fatalf("%s %s: %v\n%s", program, args[0], err, output)
		}
	}

	s := &Server{URL: fmt.Sprintf("http://127.0.0.1:%d", port)}
	s.serve(t, command("web"))
	s.must(t, Person, "POST /admin/users", object{"username": Bot, "password": password, "email": Bot + "@example.com", "must_change_password": false}, nil)
	s.PersonToken = s.NewToken(t, Person, "all")
	s.BotToken = s.NewToken(t, Bot, "write:repository", "write:issue", "read:user")
	return s
}

func freePort(t testing.TB) int {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

func (s *Server) serve(t testing.TB, web *exec.Cmd) {
	var log bytes.Buffer
	web.Stdout, web.Stderr, web.WaitDelay = &log, &log, time.Second
	if err := web.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan struct{})
	go func() { _ = web.Wait(); close(ended) }()
	t.Cleanup(func() {
		// An interrupt lets Gitea end its own Git processes. Windows has none.
		if web.Process.Signal(os.Interrupt) != nil {
			_ = web.Process.Kill()
		}
		defer time.AfterFunc(10*time.Second, func() { _ = web.Process.Kill() }).Stop()
		<-ended
		if t.Failed() {
			t.Logf("Gitea's log:\n%s", &log)
		}
	})
	eventually(t, func() error {
		select {
		case <-ended:
			t.Fatal("Gitea ended before it served")
		default:
		}
		return s.call(Person, "GET /version", nil, nil)
	})
}

// NewToken makes a token of an account's with the scopes.
func (s *Server) NewToken(t testing.TB, account string, scopes ...string) string {
	t.Helper()
	var token struct{ SHA1 string }
	s.must(t, account, "POST /users/"+account+"/tokens", object{"name": strings.Join(scopes, " "), "scopes": scopes}, &token)
	return token.SHA1
}

func eventually(t testing.TB, try func() error) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(200 * time.Millisecond) {
		err := try()
		if err == nil {
			return
		}
		if time.Now().After(deadline) {
			t.Fatal(err)
		}
	}
}

// object is a request's JSON.
type object map[string]any

func (s *Server) must(t testing.TB, account, route string, body object, result any) {
	t.Helper()
	if err := s.call(account, route, body, result); err != nil {
		t.Fatal(err)
	}
}

// call uses no client library, so that it shares no mistake with the product.
func (s *Server) call(account, route string, body object, result any) error {
	method, path, _ := strings.Cut(route, " ")
	content, err := json.Marshal(body)
	if err != nil {
		return err
	}
	req, err := http.NewRequest(method, s.URL+"/api/v1"+path, bytes.NewReader(content))
	if err != nil {
		return err
	}
	req.SetBasicAuth(account, password)
	req.Header.Set("Content-Type", "application/json")
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	answer, err := io.ReadAll(resp.Body)
	switch {
	case err != nil:
		return err
	case resp.StatusCode >= http.StatusMultipleChoices:
		return fmt.Errorf("%s: %s: %s", route, resp.Status, answer)
	case result == nil:
		return nil
	}
	return json.Unmarshal(answer, result)
}
