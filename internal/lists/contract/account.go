package contract

import "fmt"

// NameAccountVariable names the environment variable that, as "true", has each
// configuration of the provider say in a warning where it signs in, and as whom.
const NameAccountVariable = "MARKETPLACE_NAME_ACCOUNT"

const accountFormat = "The provider signs in to %q as %q"

// AccountSummary is the summary of that warning.
func AccountSummary(host, username string) string { return fmt.Sprintf(accountFormat, host, username) }

// AccountOf undoes AccountSummary.
func AccountOf(summary string) (host, username string, ok bool) {
	if _, err := fmt.Sscanf(summary, accountFormat, &host, &username); err != nil {
		return "", "", false
	}
	return host, username, true
}
