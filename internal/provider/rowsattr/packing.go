package rowsattr

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// packingServer shows the framework each keys and patterns map of a list as one
// entry that holds the whole map. The framework builds a value and looks up the
// schema for every map entry, a dozen times in a plan, which would be most of the
// time that a large list takes. Terraform, and so plans and state, never see a
// packed map.
type packingServer struct{ FrameworkServer }

// FrameworkServer has the parts of the protocol that ProviderServer leaves
// optional. A wrapper that lacked them would hide them from Terraform.
type FrameworkServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
}

// ListTypeName is that of the resource that has rows.
const ListTypeName = "marketplace_publisher_list"

// WithPacking packs the rows of the list resource.
func WithPacking(server tfprotov6.ProviderServer) tfprotov6.ProviderServer {
	return packingServer{server.(FrameworkServer)}
}

func (s packingServer) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	if err := pack(req.TypeName, req.Config); err != nil {
		return nil, err
	}
	return s.FrameworkServer.ValidateResourceConfig(ctx, req)
}

func (s packingServer) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	if req.TypeName == ListTypeName && req.RawState != nil {
		req.RawState.JSON = packJSON(req.RawState.JSON)
	}
	resp, err := s.FrameworkServer.UpgradeResourceState(ctx, req)
	if err != nil {
		return nil, err
	}
	return resp, unpack(req.TypeName, resp.UpgradedState)
}

func (s packingServer) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	if err := pack(req.TypeName, req.CurrentState); err != nil {
		return nil, err
	}
	resp, err := s.FrameworkServer.ReadResource(ctx, req)
	if err != nil {
		return nil, err
	}
	return resp, unpack(req.TypeName, resp.NewState)
}

func (s packingServer) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	if err := pack(req.TypeName, req.Config, req.PriorState, req.ProposedNewState); err != nil {
		return nil, err
	}
	resp, err := s.FrameworkServer.PlanResourceChange(ctx, req)
	if err != nil {
		return nil, err
	}
	return resp, unpack(req.TypeName, resp.PlannedState)
}

func (s packingServer) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	if err := pack(req.TypeName, req.Config, req.PriorState, req.PlannedState); err != nil {
		return nil, err
	}
	resp, err := s.FrameworkServer.ApplyResourceChange(ctx, req)
	if err != nil {
		return nil, err
	}
	return resp, unpack(req.TypeName, resp.NewState)
}

// pack rewrites the values of a list in place. The protocol has two encodings.
func pack(typeName string, values ...*tfprotov6.DynamicValue) error {
	var errs []error
	for _, value := range values {
		if typeName != ListTypeName || value == nil {
			continue
		}
		packed, err := rewrite(value.MsgPack, textMaps, packMap)
		value.MsgPack, value.JSON, errs = packed, packJSON(value.JSON), append(errs, err)
	}
	return errors.Join(errs...)
}

// unpack is for the framework's answers, which are always MessagePack.
func unpack(typeName string, value *tfprotov6.DynamicValue) (err error) {
	if typeName == ListTypeName && value != nil {
		value.MsgPack, err = rewrite(value.MsgPack, textMaps, unpackMap)
	}
	return err
}
