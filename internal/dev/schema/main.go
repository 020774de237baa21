// Command schema prints the provider's schema for tfplugindocs, in the
// form of terraform providers schema -json. A CLI leaves out what it is too old to
// know, such as actions, so the docs would otherwise depend on the one at hand.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-marketplace/internal/provider"
)

func main() {
	schema, err := describe(context.Background(), provider.NewServer("docs"))
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(tfjson.ProviderSchemas{
			FormatVersion: "1.0",
			Schemas:       map[string]*tfjson.ProviderSchema{"marketplace": schema},
		})
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "schema:", err)
		os.Exit(1)
	}
}
