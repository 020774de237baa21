// Package examples gives the marketplace command the repository that it lays out,
// so that the command and the example have one source.
package examples

import "embed"

// GitOps holds gitops/ without its sample lists, but for their entries in lists.yaml,
// and without its workflows, which init writes for the configuration's folder. The
// files are named one by one, as trying the example leaves state among them.
//
//go:embed gitops/.gitattributes gitops/.gitignore gitops/.github/actions gitops/README.md
//go:embed gitops/backend.tf gitops/main.tf gitops/lists.tf gitops/lists.yaml gitops/tests/sheets.tftest.hcl
var GitOps embed.FS
