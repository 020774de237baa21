package job

import (
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/action"
	"github.com/hashicorp/terraform-plugin-framework/action/schema"
	resourceschema "github.com/hashicorp/terraform-plugin-framework/resource/schema"
)

// ActionInputs turns the inputs of a job's resource into those of its action.
func ActionInputs(attributes map[string]resourceschema.Attribute) map[string]schema.Attribute {
	inputs := map[string]schema.Attribute{}
	for name, attribute := range attributes {
		switch a := attribute.(type) {
		case resourceschema.StringAttribute:
			inputs[name] = schema.StringAttribute{MarkdownDescription: a.MarkdownDescription, Required: a.Required, Optional: a.Optional, Validators: a.Validators}
		case resourceschema.BoolAttribute:
			inputs[name] = schema.BoolAttribute{MarkdownDescription: a.MarkdownDescription, Required: a.Required, Optional: a.Optional, Validators: a.Validators}
		case resourceschema.Int64Attribute:
			inputs[name] = schema.Int64Attribute{MarkdownDescription: a.MarkdownDescription, Required: a.Required, Optional: a.Optional, Validators: a.Validators}
		case resourceschema.SingleNestedAttribute: // timeouts
			inputs[name] = schema.SingleNestedAttribute{MarkdownDescription: "How long to wait.", Optional: true, CustomType: a.CustomType, Attributes: ActionInputs(a.Attributes)}
		default:
			panic(fmt.Sprintf("an action cannot take %s, which is a %T", name, a))
		}
	}
	return inputs
}

// repeatAfter shows that a long wait is alive, without a line for each poll.
const repeatAfter = 30 * time.Second

// ShowProgress has Terraform print each line that is news.
func ShowProgress(send func(action.InvokeProgressEvent)) func(string) {
	var last string
	var sent time.Time
	return func(line string) {
		if line != last || time.Since(sent) >= repeatAfter {
			last, sent = line, time.Now()
			send(action.InvokeProgressEvent{Message: line + "."})
		}
	}
}
