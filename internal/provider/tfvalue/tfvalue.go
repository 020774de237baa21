// Package tfvalue converts between Go's values and Terraform's. It bypasses the
// framework's reflection, which is slow on thousands of elements.
package tfvalue

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/text/moment"
)

// IsKnown reports whether a value is there: neither null nor unknown.
func IsKnown(v attr.Value) bool { return !v.IsNull() && !v.IsUnknown() }

func stringValues(texts []string) []attr.Value {
	elements := make([]attr.Value, len(texts))
	for i, text := range texts {
		elements[i] = types.StringValue(text)
	}
	return elements
}

// StringList is empty, not null, when there are no texts.
func StringList(texts []string) types.List {
	return types.ListValueMust(types.StringType, stringValues(texts))
}

// StringSet is empty, not null, when there are no texts.
func StringSet(texts []string) types.Set {
	return types.SetValueMust(types.StringType, stringValues(texts))
}

// StringMap is null for a nil map.
func StringMap(texts map[string]string) types.Map {
	if texts == nil {
		return types.MapNull(types.StringType)
	}
	elements := make(map[string]attr.Value, len(texts))
	for key, text := range texts {
		elements[key] = types.StringValue(text)
	}
	return types.MapValueMust(types.StringType, elements)
}

// TextsOf returns the elements of a list or set of strings. known is false if
// any of them is unknown; null ones are blank.
func TextsOf(elements []attr.Value) (texts []string, known bool) {
	known = true
	for _, element := range elements {
		text, _ := element.(types.String)
		texts, known = append(texts, text.ValueString()), known && !text.IsUnknown()
	}
	return texts, known
}

// TextMapOf returns a map of strings, or nil for a null one. known is false if
// it or an element is unknown; null elements are blank.
func TextMapOf(m types.Map) (texts map[string]string, known bool) {
	if !IsKnown(m) {
		return nil, m.IsNull()
	}
	elements := m.Elements()
	texts, known = make(map[string]string, len(elements)), true
	for key, element := range elements {
		text, _ := element.(types.String)
		texts[key], known = text.ValueString(), known && !text.IsUnknown()
	}
	return texts, known
}

// MomentOf reads a validated date or date-time. It is zero if there is none.
func MomentOf(value types.String) moment.Moment {
	moment, _ := moment.Parse(value.ValueString())
	return moment
}

// DelimiterOf reads a validated delimiter. It is zero if there is none.
func DelimiterOf(value types.String) rune {
	delimiter, _ := mpclient.ParseDelimiter(value.ValueString())
	return delimiter
}
