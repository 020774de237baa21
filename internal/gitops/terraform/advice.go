package terraform

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/plaintext"
)

// heldLock finds the lock's id. The http backend names it in its message, and may then
// describe the lock that it asked for.
var heldLock = regexp.MustCompile(`(?m)(?:locked: ID=|^\s*ID:\s+)(\S+)`)

// command spells a command of the CLI, to be typed in the configuration's folder.
func (c *CLI) command(words ...string) string {
	return strings.TrimSuffix(filepath.Base(c.path), ".exe") + " " + strings.Join(words, " ")
}

// addAdvice gives the next step where the CLI's own leads nowhere, or to harm.
func (c *CLI) addAdvice(d *tfplan.Diagnostic) {
	isOfOurProvider := strings.Contains(d.Detail, "/marketplace")
	switch {
	case d.Summary == "Error acquiring the state lock":
		// What follows the lock's description suggests -lock=false.
		held, _, _ := strings.Cut(d.Detail, "\n\n\n")
		d.Detail = strings.TrimSpace(held) + "\n\nAnother run holds the lock. Run this again when that one has ended.\n" + `To wait for it, give the option -lock-timeout=10m after "--".`
		if id := heldLock.FindStringSubmatch(held); id != nil {
			d.Detail += "\n\n" + `If you are sure that it has died, release the lock in a clone where "marketplace plan" has run:` + "\n  " + c.command("force-unlock", plaintext.ShellWord(id[1]))
		}
	case d.Summary == "Saved plan is stale":
		d.Detail = "Another run has changed the state since this plan was made, so none of it was applied. Run this command again."
	case d.Summary == "No configuration files":
		d.Detail = `Run this in the folder of your lists, or name that with --dir. For a new repository, run "marketplace init".`
	case d.Summary == "Backend configuration changed", strings.HasPrefix(d.Summary, "Backend initialization required"),
		strings.HasPrefix(d.Summary, "Can't ask approval for state migration"):
		d.Detail = c.howToMoveState()
	case d.Summary == "Failed to query available provider packages" && isOfOurProvider && !strings.Contains(d.Detail, "constraint"):
		d.Detail += "\n\n" + `Install the provider: give "marketplace init --with" the folder with a release's files, or see the guide to installing.`
	case d.Summary == "Failed to install provider" && isOfOurProvider && strings.Contains(d.Detail, "checksums"):
		d.Detail += "\n\nIf you trust the build that is installed, delete the provider's block from .terraform.lock.hcl, and run this again."
	}
}

func (c *CLI) howToMoveState() string {
	const text = "The backend is not the one that this folder last used, and this command never moves state. " +
		"If that is a mistake, put the backend's block and " + backendVariable + " back as they were.\n\n"
	if os.Getenv(backendVariable) == "" {
		return text + "To take the state along, run:\n  " + c.command("init", "-migrate-state")
	}
	return text + "To take the state along, save the text of " + backendVariable + " as secret.tfbackend, run this, and delete that file:\n  " +
		c.command("init", "-migrate-state", `"-backend-config=secret.tfbackend"`)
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
