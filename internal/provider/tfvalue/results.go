package tfvalue

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// The shapes that the results of data sources share.
var (
	RecordType  = types.MapType{ElemType: types.StringType}
	StringsType = types.ListType{ElemType: types.StringType}
)

// StringOrNull is null for what the server left blank.
func StringOrNull[S ~string](text S) types.String {
	if text == "" {
		return types.StringNull()
	}
	return types.StringValue(string(text))
}

// ListOf converts each item. It is empty, not null, when there are none.
func ListOf[T any, V attr.Value](elementType attr.Type, items []T, convert func(T) V) types.List {
	elements := make([]attr.Value, len(items))
	for i, item := range items {
		elements[i] = convert(item)
	}
	return types.ListValueMust(elementType, elements)
}

// ObjectList converts each item to an element of a list of nested objects.
func ObjectList[T any](attribute schema.Attribute, items []T, convert func(T) map[string]attr.Value) types.List {
	objectType := attribute.GetType().(types.ListType).ElemType.(types.ObjectType)
	return ListOf(objectType, items, func(item T) types.Object { return types.ObjectValueMust(objectType.AttrTypes, convert(item)) })
}

// RecordList gives a list of RecordType.
func RecordList[R ~map[string]string](records []R) types.List {
	return ListOf(RecordType, records, func(record R) types.Map { return StringMap(record) })
}
