// Command marketplace adopts publisher lists into a Git repository, reviews
// plans, keeps edits made elsewhere, and backs lists up and restores them.
package main

import (
	"os"

	"terraform-provider-marketplace/internal/cli"
)

// version is set at link time.
var version = "0.0.0-dev"

func main() { os.Exit(cli.Main(version)) }
