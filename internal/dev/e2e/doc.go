// Package e2e tests what is shipped beside the provider, as a user would run it:
// make install, and the command with the repository that it lays out.
package e2e
