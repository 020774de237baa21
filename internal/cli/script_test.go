package cli

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"marketplace": func() { os.Exit(Main("1.2.3")) },
	})
}

// TestScripts runs testdata/script, each script against a mock of its own.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup:               startMock,
		Cmds:                scriptCommands,
	})
}

type scriptCommand = func(ts *testscript.TestScript, negated bool, args []string)

// scriptCommands are what scripts can use beside testscript's own.
var scriptCommands = map[string]scriptCommand{
	"status":     checkStatus,
	"putlists":   putLists,
	"removelist": func(ts *testscript.TestScript, _ bool, args []string) { mockOf(ts).RemoveList(args[0]) },
	"showlist":   showList,
	"requests":   showRequests,
	"localize":   localize,
}

type mockKey struct{}

func mockOf(ts *testscript.TestScript) *mockserver.Server {
	return ts.Value(mockKey{}).(*mockserver.Server)
}

func startMock(env *testscript.Env) error {
	mock := mockserver.New(mockserver.Options{})
	server := httptest.NewServer(mock)
	env.Defer(server.Close)
	env.Values[mockKey{}] = mock
	env.Setenv("MARKETPLACE_ENDPOINT", server.URL+mockserver.BasePath)
	env.Setenv("MARKETPLACE_USERNAME", mockserver.Username)
	env.Setenv("MARKETPLACE_PASSWORD", mockserver.Password)
	// A program built with the race detector otherwise sleeps a second at its exit.
	env.Setenv("GORACE", "atexit_sleep_ms=0")
	return nil
}

// status N PROGRAM ARGS... is exec for a program that must exit with N.
func checkStatus(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", status, args[0])
	}
}

// putlists FILE makes or overwrites, as a colleague would, the lists in a JSON
// array of mockserver.List.
func putLists(ts *testscript.TestScript, _ bool, args []string) {
	var lists []mockserver.List
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(args[0])))
	decoder.DisallowUnknownFields()
	ts.Check(decoder.Decode(&lists))
	for _, list := range lists {
		mockOf(ts).PutList(list)
	}
}

// localize FROM TO copies a backup of https://old.example/lds as one of the mock.
func localize(ts *testscript.TestScript, _ bool, args []string) {
	text := strings.Replace(ts.ReadFile(args[0]), "https://old.example/lds", ts.Getenv("MARKETPLACE_ENDPOINT"), 1)
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(text), 0o600))
}

// showlist NAME prints what the server holds, a line for each row and mapping.
// Negated, it wants no such list.
func showList(ts *testscript.TestScript, negated bool, args []string) {
	list, exists := mockOf(ts).List(args[0])
	if exists == negated {
		ts.Fatalf("list %q exists: %t", args[0], exists)
	}
	lines := []string{"description " + list.Settings.Description}
	for _, row := range list.Rows {
		lines = append(lines, "row "+row.String()+" "+row.Columns)
	}
	for _, mapping := range list.Mappings {
		lines = append(lines, "mapping "+mapping)
	}
	printLines(ts, lines)
}

// requests prints the method and path of each request so far. With the argument
// "writes" it leaves out the reads.
func showRequests(ts *testscript.TestScript, _ bool, args []string) {
	var lines []string
	for _, r := range mockOf(ts).Requests() {
		if len(args) == 0 || r.Method != http.MethodGet {
			lines = append(lines, r.Method+" "+r.Path)
		}
	}
	printLines(ts, lines)
}

func printLines(ts *testscript.TestScript, lines []string) {
	out := ts.Stdout()
	for _, line := range lines {
		_, err := out.Write([]byte(line + "\n"))
		ts.Check(err)
	}
}
