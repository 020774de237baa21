package job

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/action"
)

func TestProgressRepeatsItselfOnlyTwiceAMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var got []string
		progress := ShowProgress(func(event action.InvokeProgressEvent) { got = append(got, event.Message) })
		for range 7 {
			progress("Waiting")
			time.Sleep(10 * time.Second)
		}
		progress("Done")
		if want := []string{"Waiting.", "Waiting.", "Waiting.", "Done."}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
