// Package contract is what the provider and the marketplace command agree on.
// Terraform stands between the two, and passes on only the environment one way
// and the text of diagnostics the other.
package contract

// RefreshListsVariable names the environment variable that limits a refresh to
// some lists, as a JSON array of their names. Resources on other lists are planned
// as under -refresh=false. An import reads its list all the same.
const RefreshListsVariable = "MARKETPLACE_REFRESH_LISTS"

// IsRunByCommand reports whether the command reads this plan before anything applies it.
func IsRunByCommand(getenv func(string) string) bool { return getenv(NameAccountVariable) == "true" }
