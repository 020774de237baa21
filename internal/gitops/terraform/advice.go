package terraform

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/plaintext"
)

var lockID = regexp.MustCompile(`(?m)^\s*ID:\s+(\S+)`)

// command spells a command of the CLI as the user would type it here.
func (c *CLI) command(words ...string) string {
	name := strings.TrimSuffix(filepath.Base(c.path), ".exe")
	if c.Dir != "." && c.Dir != "" {
		name += " " + plaintext.ShellWord("-chdir="+c.Dir)
	}
	return name + " " + strings.Join(words, " ")
}

// addAdvice gives the next step where the CLI's own leads nowhere, or to harm.
func (c *CLI) addAdvice(d *tfplan.Diagnostic) {
	switch {
	case d.Summary == "Error acquiring the state lock":
		// What follows the lock's description suggests -lock=false.
		held, _, _ := strings.Cut(d.Detail, "\n\n\n")
		d.Detail = strings.TrimSpace(held) + "\n\nAnother run holds the lock. Run this again when that one has ended, or wait for it by adding: -- -lock-timeout=10m"
		if id := lockID.FindStringSubmatch(held); id != nil {
			d.Detail += fmt.Sprintf("\nIf you are sure that it has died, release the lock with: %s", c.command("force-unlock", plaintext.ShellWord(id[1])))
		}
	case d.Summary == "Saved plan is stale":
		d.Detail = "Another run has changed the state since this plan was made, so none of it was applied. Run this command again."
	case d.Summary == "Backend configuration changed", strings.HasPrefix(d.Summary, "Backend initialization required"),
		strings.HasPrefix(d.Summary, "Can't ask approval for state migration"):
		d.Detail += fmt.Sprintf("\n\nThis command never moves state. If you have changed the backend on purpose, take the state along with: %s", c.command("init", "-migrate-state"))
	}
}

const backendVariable = "BACKEND_CONFIG"

// shortestSecret keeps a value such as "pg" from being taken out of every word.
const shortestSecret = 6

var (
	// Other settings, such as a bucket's name, may well be words of a message or of a list's name.
	secretSetting = regexp.MustCompile(`(?i)(?:pass|secret|token|_key|credentials|conn_str)\w*\s*=\s*"?((?:[^"\\\n]|\\.)*)`)
	passwordInURL = regexp.MustCompile(`(?:://[^:/@\s]*:([^\s]+)@|password=([^\s&"]+))`)
)

// hideSecrets is for the CLI's own messages, which may quote a backend's address with its password.
func hideSecrets(d *tfplan.Diagnostic) {
	var secrets []string
	for _, name := range []string{"MARKETPLACE_PASSWORD", "GITHUB_TOKEN", "GH_TOKEN", "GITLAB_TOKEN", "CI_JOB_TOKEN", "TF_HTTP_PASSWORD"} {
		secrets = append(secrets, os.Getenv(name))
	}
	for _, form := range []*regexp.Regexp{secretSetting, passwordInURL} {
		for _, match := range form.FindAllStringSubmatch(os.Getenv(backendVariable), -1) {
			secrets = append(secrets, match[1:]...)
		}
	}
	texts := []*string{&d.Summary, &d.Detail}
	for i := range d.Values {
		texts = append(texts, &d.Values[i])
	}
	for _, secret := range secrets {
		for _, text := range texts {
			if len(secret) >= shortestSecret {
				*text = strings.ReplaceAll(*text, secret, "(hidden)")
			}
		}
	}
}
