package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestThePageHasEachVerbWithItsFlagsAndExample(t *testing.T) {
	verb := &cobra.Command{
		Use: "save [LIST...]", Short: "Save lists", Long: "Save <name>\nwhole.\n\n  a   b", Example: "  tool save\n  tool save fx",
		Run: func(*cobra.Command, []string) {},
	}
	verb.Flags().String("to", "out", "a `folder`, or a|b")
	verb.Flags().Bool("yes", false, "do not ask")
	root := &cobra.Command{Use: "tool"}
	root.AddCommand(verb)

	text := page(root)
	for _, want := range []string{
		"| [`save`](#save) | Save lists |\n",
		"## save\n\n```text\ntool save [LIST...] [flags]\n```\n\nSave \\<name> whole.\n\n```text\n  a   b\n```\n",
		"| `--to folder` | a folder, or a\\|b (default `out`) |\n| `--yes` | do not ask |\n\n```shell\ntool save\ntool save fx\n```\n",
		"tool completion bash|fish|powershell|zsh\n",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q:\n%s", want, text)
		}
	}
}
