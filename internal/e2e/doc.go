// Package e2e tests what is shipped beside the provider, as a user would run it:
// make install, and the repository in examples/gitops.
package e2e
