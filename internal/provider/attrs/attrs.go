// Package attrs builds the attributes of data sources, and holds the groups of
// them that several share.
package attrs

import (
	"fmt"
	"maps"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
)

// Merge returns the attributes of all the maps.
func Merge[A any](parts ...map[string]A) map[string]A {
	all := map[string]A{}
	for _, part := range parts {
		maps.Copy(all, part)
	}
	return all
}

// RequiredString is an input that must be given.
func RequiredString(description string, checks ...validator.String) schema.Attribute {
	return schema.StringAttribute{MarkdownDescription: description, Required: true, Validators: checks}
}

// OptionalString is an input that may be left out.
func OptionalString(description string, checks ...validator.String) schema.Attribute {
	return schema.StringAttribute{MarkdownDescription: description, Optional: true, Validators: checks}
}

// OptionalBool is an input that is false when left out.
func OptionalBool(description string) schema.Attribute {
	return schema.BoolAttribute{MarkdownDescription: description + " The default is `false`.", Optional: true}
}

// OptionalCount is a whole number from least up.
func OptionalCount(description string, least int64, checks ...validator.Int64) schema.Attribute {
	return schema.Int64Attribute{MarkdownDescription: description, Optional: true, Validators: append(checks, validators.Count(least))}
}

// OptionalChoice is one of the values, in any letter case.
func OptionalChoice(description string, values mpclient.Enumeration) schema.Attribute {
	return OptionalString(description+" "+oneOf(values), stringvalidator.OneOfCaseInsensitive(values...))
}

// oneOf describes an enumeration.
func oneOf(values mpclient.Enumeration) string {
	last := len(values) - 1
	return fmt.Sprintf("Write `%s` or `%s`, in any letter case.", strings.Join(values[:last], "`, `"), values[last])
}

// ComputedString is an output.
func ComputedString(description string) schema.Attribute {
	return schema.StringAttribute{MarkdownDescription: description, Computed: true}
}

// ComputedStrings is an output that lists strings.
func ComputedStrings(description string) schema.Attribute {
	return schema.ListAttribute{MarkdownDescription: description, ElementType: types.StringType, Computed: true}
}

// ComputedObjects is an output that lists objects.
func ComputedObjects(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.ListNestedAttribute{MarkdownDescription: description, Computed: true, NestedObject: schema.NestedAttributeObject{Attributes: attributes}}
}

// ComputedRecords is an output that lists maps of strings.
func ComputedRecords(description string) schema.Attribute {
	return schema.ListAttribute{MarkdownDescription: description, ElementType: tfvalue.RecordType, Computed: true}
}
