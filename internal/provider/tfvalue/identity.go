package tfvalue

import (
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// SetIdentity replaces a resource's identity, whose attributes are all strings.
// Those that texts lacks are null.
func SetIdentity(identity *tfsdk.ResourceIdentity, texts map[string]string) {
	kind := identity.Raw.Type().(tftypes.Object)
	attributes := make(map[string]tftypes.Value, len(kind.AttributeTypes))
	for name := range kind.AttributeTypes {
		attributes[name] = tftypes.NewValue(tftypes.String, nil)
	}
	for name, text := range texts {
		attributes[name] = tftypes.NewValue(tftypes.String, text)
	}
	identity.Raw = tftypes.NewValue(kind, attributes)
}
