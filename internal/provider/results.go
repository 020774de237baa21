package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-marketplace/internal/provider/tfvalue"
)

func computedRecords(description string) schema.Attribute {
	return schema.ListAttribute{MarkdownDescription: description, ElementType: tfvalue.RecordType, Computed: true}
}
