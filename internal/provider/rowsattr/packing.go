package rowsattr

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// packingServer shows the framework each keys and patterns map of a list as one
// entry that holds the whole map as JSON. The framework looks up the schema for
// every map entry, a dozen times in a plan, which would be most of the time that
// a large list takes. Terraform, and so plans and state, never see a packed map.
type packingServer struct {
	frameworkServer
	listType tftypes.Type
}

// frameworkServer has the parts of the protocol that ProviderServer leaves
// optional. A wrapper that lacked them would hide them from Terraform.
type frameworkServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
}

const (
	listTypeName = "marketplace_publisher_list"
	packedKey    = "(packed)"
)

// WithPacking packs the rows of the given list resource.
func WithPacking(server tfprotov6.ProviderServer, list resource.Resource) tfprotov6.ProviderServer {
	var resp resource.SchemaResponse
	list.Schema(context.Background(), resource.SchemaRequest{}, &resp)
	return packingServer{server.(frameworkServer), resp.Schema.Type().TerraformType(context.Background())}
}

func (s packingServer) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	if err := s.convert(req.TypeName, packMap, req.Config); err != nil {
		return nil, err
	}
	return s.frameworkServer.ValidateResourceConfig(ctx, req)
}

func (s packingServer) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	if err := s.convert(req.TypeName, packMap, req.CurrentState); err != nil {
		return nil, err
	}
	resp, err := s.frameworkServer.ReadResource(ctx, req)
	if err != nil {
		return nil, err
	}
	return resp, s.convert(req.TypeName, unpackMap, resp.NewState)
}

func (s packingServer) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	if err := s.convert(req.TypeName, packMap, req.Config, req.PriorState, req.ProposedNewState); err != nil {
		return nil, err
	}
	resp, err := s.frameworkServer.PlanResourceChange(ctx, req)
	if err != nil {
		return nil, err
	}
	return resp, s.convert(req.TypeName, unpackMap, resp.PlannedState)
}

func (s packingServer) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	if err := s.convert(req.TypeName, packMap, req.Config, req.PriorState, req.PlannedState); err != nil {
		return nil, err
	}
	resp, err := s.frameworkServer.ApplyResourceChange(ctx, req)
	if err != nil {
		return nil, err
	}
	return resp, s.convert(req.TypeName, unpackMap, resp.NewState)
}

type conversion func(tftypes.Value) (tftypes.Value, error)

// convert rewrites, in place, each map of strings in the values of a list.
func (s packingServer) convert(typeName string, convertMap conversion, values ...*tfprotov6.DynamicValue) error {
	for _, value := range values {
		if typeName != listTypeName || value == nil {
			continue
		}
		list, err := value.Unmarshal(s.listType)
		if err == nil {
			list, err = convertStringMaps(list, convertMap)
		}
		if err == nil {
			*value, err = tfprotov6.NewDynamicValue(s.listType, list)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// convertStringMaps is tftypes.Transform without the visit to each map entry.
func convertStringMaps(value tftypes.Value, convertMap conversion) (tftypes.Value, error) {
	kind := value.Type()
	switch {
	case value.IsNull() || !value.IsKnown() || !kind.Is(tftypes.Map{}) && !kind.Is(tftypes.Object{}):
		return value, nil
	case kind.Equal(tftypes.Map{ElementType: tftypes.String}):
		return convertMap(value)
	}

	var members map[string]tftypes.Value
	errs := []error{value.As(&members)}
	converted := make(map[string]tftypes.Value, len(members))
	for name, member := range members {
		member, err := convertStringMaps(member, convertMap)
		converted[name], errs = member, append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return value, err
	}
	return tftypes.NewValue(kind, converted), nil
}

// packMap packs every map that has no unknown or null entry, so that a packed
// one cannot be mistaken for a user's.
func packMap(value tftypes.Value) (tftypes.Value, error) {
	var entries map[string]tftypes.Value
	if err := value.As(&entries); err != nil {
		return value, err
	}
	texts := make(map[string]string, len(entries))
	for key, entry := range entries {
		if entry.IsNull() || !entry.IsKnown() {
			return value, nil
		}
		var text string
		if err := entry.As(&text); err != nil {
			return value, err
		}
		texts[key] = text
	}
	return terraformMap(packTexts(texts)), nil
}

func unpackMap(value tftypes.Value) (tftypes.Value, error) {
	var entries map[string]tftypes.Value
	if err := value.As(&entries); err != nil || len(entries) != 1 {
		return value, err
	}
	entry, ok := entries[packedKey]
	if !ok || entry.IsNull() || !entry.IsKnown() {
		return value, nil
	}
	var packed string
	err := entry.As(&packed)
	return terraformMap(unpackTexts(map[string]string{packedKey: packed})), err
}

func terraformMap(texts map[string]string) tftypes.Value {
	entries := make(map[string]tftypes.Value, len(texts))
	for key, text := range texts {
		entries[key] = tftypes.NewValue(tftypes.String, text)
	}
	return tftypes.NewValue(tftypes.Map{ElementType: tftypes.String}, entries)
}

// packTexts gives equal maps the same text, as the framework compares them.
func packTexts(texts map[string]string) map[string]string {
	packed, _ := json.Marshal(texts) // strings always encode, and keys come sorted
	return map[string]string{packedKey: string(packed)}
}

// unpackTexts returns a map that is not packed as it is.
func unpackTexts(texts map[string]string) map[string]string {
	var unpacked map[string]string
	if len(texts) != 1 || json.Unmarshal([]byte(texts[packedKey]), &unpacked) != nil {
		return texts
	}
	return unpacked
}
