package plaintext

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestAShellReadsACommandsArgumentsAsTheyWere(t *testing.T) {
	names := []string{"fx_rates", "Gas/Power", "two words", "it's", `say "hi"`, "$(echo x)", "`echo x`", `a\b\`, "*", "~", "a;b&c|d>e", "#1", "{a,b}", "50%!", "Zürich", "it's $5"}
	out, err := exec.CommandContext(t.Context(), "sh", "-c", Command(`printf '%s\n'`, names...)).Output()
	if got := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n"); err != nil || !slices.Equal(got, names) {
		t.Errorf("the shell read %q (%v)", got, err)
	}
}

func TestACommandIsQuotedOnlyWhereItMustBe(t *testing.T) {
	if got, want := Command("marketplace adopt", "fx", "two words", "--all"), `marketplace adopt -- fx "two words" "--all"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
