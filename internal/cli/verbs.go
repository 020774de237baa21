package cli

import "github.com/spf13/cobra"

// verbs holds the constructor of each verb.
var verbs = []func(*app) *cobra.Command{
	newInit,
	newAdopt,
	newPull,
	newCheck,
	newReview,
	newBackup,
	newRestore,
	newProbe,
	newMock,
}
