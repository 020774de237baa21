package provider

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-marketplace/internal/provider/rowsattr"
)

// olderStateServer gives skip_destroy its default in state that was stored without
// it. A Read would be too late for a plan without a refresh, and a new schema version
// would shut the earlier release out of the state.
type olderStateServer struct{ rowsattr.FrameworkServer }

func (s olderStateServer) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	var list map[string]json.RawMessage
	// What cannot be read is left for the framework to refuse.
	if req.TypeName == rowsattr.ListTypeName && req.RawState != nil && json.Unmarshal(req.RawState.JSON, &list) == nil && list != nil {
		if stored := string(list["skip_destroy"]); stored == "" || stored == "null" {
			list["skip_destroy"] = json.RawMessage("false")
			req.RawState.JSON, _ = json.Marshal(list) // it was read as JSON just now
		}
	}
	return s.FrameworkServer.UpgradeResourceState(ctx, req)
}
