package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// The shapes that the results of data sources share.
var (
	recordType  = types.MapType{ElemType: types.StringType}
	stringsType = types.ListType{ElemType: types.StringType}
)

// stringOrNull is null for what the server left blank.
func stringOrNull[S ~string](text S) types.String {
	if text == "" {
		return types.StringNull()
	}
	return types.StringValue(string(text))
}

// listOf converts each item. It is empty, not null, when there are none.
func listOf[T any, V attr.Value](elementType attr.Type, items []T, convert func(T) V) types.List {
	elements := make([]attr.Value, len(items))
	for i, item := range items {
		elements[i] = convert(item)
	}
	return types.ListValueMust(elementType, elements)
}

// objectList converts each item to an element of a computedObjects attribute.
func objectList[T any](attribute schema.Attribute, items []T, convert func(T) map[string]attr.Value) types.List {
	objectType := attribute.GetType().(types.ListType).ElemType.(types.ObjectType)
	return listOf(objectType, items, func(item T) types.Object { return types.ObjectValueMust(objectType.AttrTypes, convert(item)) })
}

func computedRecords(description string) schema.Attribute {
	return schema.ListAttribute{MarkdownDescription: description, ElementType: recordType, Computed: true}
}

func recordList[R ~map[string]string](records []R) types.List {
	return listOf(recordType, records, func(record R) types.Map { return stringMap(record) })
}
