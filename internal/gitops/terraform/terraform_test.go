package terraform

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// scripted opens a CLI that notes its arguments and its environment, and then runs a script.
func scripted(t *testing.T, script string, arguments ...string) (_ *CLI, calls func() string) {
	t.Helper()
	dir := t.TempDir()
	program := filepath.Join(dir, "tofu")
	head := `#!/bin/sh
echo "$@" "read_only=$MARKETPLACE_READ_ONLY lists=$MARKETPLACE_REFRESH_LISTS workspace=$TF_WORKSPACE" >>calls
for word; do case $word in -out=*) echo plan >"${word#-out=}";; esac; done
if [ "$1" = show ]; then echo '{"format_version":"1.2","errored":false}'; exit; fi
`
	if err := os.WriteFile(program, []byte(head+script), 0o700); err != nil {
		t.Fatal(err)
	}
	cli, err := Open(Options{Dir: dir, Program: program, Arguments: arguments, Log: io.Discard})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cli.Close() })
	return cli, func() string {
		text, _ := os.ReadFile(filepath.Join(dir, "calls"))
		return strings.ReplaceAll(string(text), cli.private+"/", "")
	}
}

func TestEachCommandGetsTheOptionsThatItTakes(t *testing.T) {
	t.Setenv("TF_WORKSPACE", "london")
	t.Setenv("TF_CLI_ARGS_plan", `-var 'note=do not -destroy' "-lock-timeout=5m"`)
	t.Setenv("MARKETPLACE_REFRESH_LISTS", "[]")
	t.Setenv("MARKETPLACE_READ_ONLY", "")
	cli, calls := scripted(t, "", "-replace", "a.b", "--parallelism", "2", "-var=x=1")

	_, err := cli.Plan(t.Context(), Request{Mode: RefreshOnly, Unlocked: true})
	plan, planErr := cli.Plan(t.Context(), Request{Lists: []string{"fx"}})
	if err := errors.Join(err, planErr); err != nil {
		t.Fatal(err)
	}
	if _, err := cli.Apply(t.Context(), plan); err != nil {
		t.Fatal(err)
	}
	want := `plan --parallelism 2 -var=x=1 -refresh-only -lock=false -input=false -json -detailed-exitcode=false -out=1.tfplan read_only=true lists= workspace=london
show -json 1.tfplan read_only= lists=[] workspace=london
plan -replace a.b --parallelism 2 -var=x=1 -input=false -json -detailed-exitcode=false -out=2.tfplan read_only=true lists=["fx"] workspace=london
show -json 2.tfplan read_only= lists=[] workspace=london
apply -lock-timeout=5m --parallelism 2 -input=false -json 2.tfplan read_only= lists= workspace=london
`
	if diff := cmp.Diff(want, calls()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAPlanWhoseRunFailedIsErroredWhateverItSays(t *testing.T) {
	cli, _ := scripted(t, "echo 'panic: out of memory' >&2; exit 2")
	plan, err := cli.Plan(t.Context(), Request{})
	if err != nil || !*plan.Document.Errored || !strings.HasPrefix(plan.Diagnostics[0].Detail, "panic: out of memory\n") {
		t.Errorf("got %+v and %v", plan, err)
	}
}

func TestErrorsOfInitKeepTheirPlaceAndLoseTheirSecrets(t *testing.T) {
	t.Setenv("BACKEND_CONFIG", `conn_str = "postgres://desk:s3cret-word@db/state"`)
	cli, _ := scripted(t, `cat >&2 <<'END'
2026-03-01T09:30:00.000Z [INFO]  starting
╷
│ Error: Unterminated string
│ 
│   on secret.tfbackend line 1:
│    1: token = unquoted-secret
│ 
│ Sign-in with s3cret-word failed.
╵
END
exit 1`)
	failure, _ := errors.AsType[*Failure](cli.Init(t.Context()))
	want := &Failure{Diagnostics: []tfplan.Diagnostic{{IsError: true, Summary: "Unterminated string", Detail: "Sign-in with (hidden) failed.", Source: "secret.tfbackend, line 1"}}}
	if diff := cmp.Diff(want, failure, cmp.AllowUnexported(Failure{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
