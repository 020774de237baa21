// Command terraform-provider-marketplace is the plugin that Terraform starts.
package main

import (
	"flag"
	"log"
	"os"
	"runtime/debug"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-marketplace/internal/provider"
)

// version is set at link time.
var version = "0.0.0-dev"

func main() {
	attach := flag.Bool("debug", false, "run on its own, for a debugger, and print how to attach Terraform")
	flag.Parse()
	silenceUnreadLogs()
	tuneGarbageCollector()

	var options []tf6server.ServeOpt
	if *attach {
		options = append(options, tf6server.WithManagedDebug())
	}
	server := func() tfprotov6.ProviderServer { return provider.NewServer(version) }
	if err := tf6server.Serve(provider.Address, server, options...); err != nil {
		log.Fatal(err)
	}
}

// silenceUnreadLogs keeps the framework from building log fields for every map
// entry when nobody reads them, which would take most of a large list's time.
func silenceUnreadLogs() {
	if os.Getenv("TF_LOG") != "" || os.Getenv("TF_LOG_PROVIDER") != "" {
		return
	}
	for _, name := range []string{"TF_LOG_SDK", "TF_LOG_SDK_FRAMEWORK"} {
		if os.Getenv(name) == "" {
			_ = os.Setenv(name, "off")
		}
	}
}

// tuneGarbageCollector trades a little memory for time while the heap is small,
// and the other way round once it is large, so that refusing an input past one of
// the limits fits in 1 GiB.
func tuneGarbageCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(250)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(512 << 20)
	}
}
