package cli

import "github.com/spf13/cobra"

// verbs holds the constructor of each verb.
var verbs = []func(*app) *cobra.Command{
	newInit,
	newAdopt,
	newPlan,
	newApply,
	newDrift,
	newPull,
	newCheck,
	newReview,
	newBackup,
	newRestore,
	newProbe,
	newMock,
}
