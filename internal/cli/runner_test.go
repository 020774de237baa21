package cli

import (
	"encoding/json"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/gitops/cycle"
)

// onRunner takes NAME=value, or nothing for no runner.
func onRunner(t *testing.T, variable string) {
	for _, name := range cycle.RunnerVariables() {
		t.Setenv(name, "")
	}
	if name, value, ok := strings.Cut(variable, "="); ok {
		t.Setenv(name, value)
	}
}

func TestOnlyARunnersStreamsAreGuarded(t *testing.T) {
	const text = "::error::x\nstd::map, ##[ok]\n"
	const safe = `:\u003aerror::x` + "\n" + `std::map, ##\u005bok]` + "\n"
	for variable, want := range map[string]string{"": text, "GITHUB_ACTIONS=true": safe, "GITEA_ACTIONS=1": safe, "GITLAB_CI=True": safe} {
		onRunner(t, variable)
		var log strings.Builder
		streams := Streams{Out: &log, Err: &log}.guarded()
		for _, stream := range []io.Writer{streams.Out, streams.Err, streams.unguarded().Out} {
			_, _ = io.WriteString(stream, text)
		}
		if log.String() != want+want+text {
			t.Errorf("with %q the log is %q", variable, log.String())
		}
	}
}

// runnerCommand finds what GitHub's runner, act or GitLab would act on.
var runnerCommand = regexp.MustCompile(`(^|[\r\n])[\s\v\pZ\x{85}]*::|##\[|section_(start|end):`)

func TestARunnerFindsNoCommandHoweverTheTextIsCut(t *testing.T) {
	pieces := []string{":", "::", "#", "##", "[", "section_", "start:", "end:", "\n", "\r", " ", "\t", "\u00a0", "\u3000", `\`, "a long run of plain text"}
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		writes := make([]string, 100)
		for i := range writes {
			writes[i] = pieces[random.IntN(len(pieces))]
		}
		var log strings.Builder
		guard := &runnerGuard{log: &log}
		for _, text := range writes {
			_, _ = io.WriteString(guard, text)
		}
		if command := runnerCommand.FindString(log.String()); command != "" {
			t.Fatalf("the log %q holds %q", log.String(), command)
		}

		log.Reset()
		text, decoded := strings.Join(writes, ""), ""
		_ = json.NewEncoder(&runnerGuard{log: &log}).Encode(text)
		if err := json.Unmarshal([]byte(log.String()), &decoded); err != nil || decoded != text {
			t.Fatalf("%q came through JSON as %q: %v", text, decoded, err)
		}
	}
}
