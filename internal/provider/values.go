package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// isKnown reports whether a value is there: neither null nor unknown.
func isKnown(v attr.Value) bool { return !v.IsNull() && !v.IsUnknown() }

func stringValues(texts []string) []attr.Value {
	elements := make([]attr.Value, len(texts))
	for i, text := range texts {
		elements[i] = types.StringValue(text)
	}
	return elements
}

func stringList(texts []string) types.List {
	return types.ListValueMust(types.StringType, stringValues(texts))
}

func stringSet(texts []string) types.Set {
	return types.SetValueMust(types.StringType, stringValues(texts))
}

// stringMap is null for a nil map.
func stringMap(texts map[string]string) types.Map {
	if texts == nil {
		return types.MapNull(types.StringType)
	}
	elements := make(map[string]attr.Value, len(texts))
	for key, text := range texts {
		elements[key] = types.StringValue(text)
	}
	return types.MapValueMust(types.StringType, elements)
}

// textsOf returns the elements of a list or set of strings. known is false if
// any of them is unknown; null ones are blank.
func textsOf(elements []attr.Value) (texts []string, known bool) {
	known = true
	for _, element := range elements {
		text, _ := element.(types.String)
		texts, known = append(texts, text.ValueString()), known && !text.IsUnknown()
	}
	return texts, known
}

// textMapOf returns a map of strings, or nil for a null one. known is false if
// it or an element is unknown; null elements are blank.
func textMapOf(m types.Map) (texts map[string]string, known bool) {
	if !isKnown(m) {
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
