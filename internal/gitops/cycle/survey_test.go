package cycle

import (
	"context"
	"errors"
	"testing"

	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// alwaysPlans gives the same plan whatever is asked for.
type alwaysPlans struct {
	driver
	text string
}

func (a alwaysPlans) Plan(context.Context, terraform.Request) (*terraform.Plan, error) {
	document, err := tfplan.Decode([]byte(a.text))
	return &terraform.Plan{Document: document}, err
}

func TestAPlanThatWouldOnlyRefreshAnEditIsRefusedForThat(t *testing.T) {
	invoking := alwaysPlans{text: `{"format_version": "1.2", "errored": false, "action_invocations": [{"address": "action.a.b"}], "resource_drift": [
		{"address": "marketplace_publisher_list.fx", "mode": "managed", "type": "marketplace_publisher_list",
		 "change": {"actions": ["update"], "before": {"name": "fx", "rows": {}}, "after": {"name": "fx", "rows": {"ECB": {"keys": {"ZAR": "Rate"}}}}}}]}`}
	if _, err := takeSurvey(t.Context(), invoking, false); !errors.Is(err, errOnlyRefreshes) {
		t.Errorf("got %v", err)
	}
}
