package attrs

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/validators"
)

// OutputModel holds the attributes of whatever can stream its answer to a file.
type OutputModel struct {
	OutputPath types.String `tfsdk:"output_path"`
	SHA256     types.String `tfsdk:"sha256"`
	Size       types.Int64  `tfsdk:"size"`
}

// OutputPathRules ends the description of an output_path.
const OutputPathRules = "The file has no size limit, and replaces an earlier file only once it is whole. Missing folders are made."

// Output is the schema of OutputModel in a data source. held names the
// attributes that stay null with output_path.
func Output(held string) map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"output_path": OptionalString(fmt.Sprintf("Write the answer to this file, and leave %s null. "+
			"Use it for an answer of more than %d MiB or %d million values, which Terraform cannot hold. %s "+
			"Terraform normally reads a data source during the plan, so the file is written on the machine where the plan runs. "+
			"Applying a saved plan on another machine does not write it there.",
			held, mpclient.MaxResultSize>>20, mpclient.MaxResultValues/1_000_000, OutputPathRules), validators.OutputPath()),
		"sha256": ComputedString("The SHA-256 checksum of the answer, in hexadecimal."),
		"size":   schema.Int64Attribute{MarkdownDescription: "The size of the answer, in bytes.", Computed: true},
	}
}

// ToFile reports whether output_path is set.
func (m *OutputModel) ToFile() bool { return !m.OutputPath.IsNull() }

// ShowDigest sets sha256 and size.
func (m *OutputModel) ShowDigest(digest mpclient.Digest) {
	m.SHA256, m.Size = types.StringValue(digest.SHA256), types.Int64Value(digest.Size)
}

// Save has download write to output_path, and shows what it wrote.
func (m *OutputModel) Save(download func(path string) (mpclient.Digest, error)) error {
	digest, err := download(m.OutputPath.ValueString())
	m.ShowDigest(digest)
	return err
}
