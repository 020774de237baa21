package cli

import (
	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
)

// addConnectionFlags belongs on each verb that talks to the server.
func (a *app) addConnectionFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.allowHTTP, "allow-http", false, "allow plain http to another machine, which sends the password unencrypted")
}

// clientConfig reads the environment as the provider does.
func (a *app) clientConfig() (mpclient.Config, error) {
	config, err := signin.FromEnvironment(a.allowHTTP)
	config.UserAgent = "marketplace/" + a.version
	return config, err
}

// readOnlyClient returns a client that refuses every write.
func (a *app) readOnlyClient() (*mpclient.Client, error) {
	config, err := a.clientConfig()
	if err != nil {
		return nil, err
	}
	config.ReadOnly = true
	return mpclient.New(config), nil
}
