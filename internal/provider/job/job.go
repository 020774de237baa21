// Package job is what the resources share that stand for something done once: a
// ticket or an upload.
package job

import (
	"context"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	datasourceschema "github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/booldefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/boolplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/int64planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/mapplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
)

const defaultJobTimeout = 30 * time.Minute

// Base is a resource that stands for something done once. There is nothing to
// refresh, change or delete on the server: a job that it has forgotten is no drift.
type Base struct{}

// Read keeps the state as it is.
func (*Base) Read(context.Context, resource.ReadRequest, *resource.ReadResponse) {}

// Update only records inputs that have no bearing on the job, such as timeouts.
func (*Base) Update(_ context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	resp.State.Raw = req.Plan.Raw
}

// Delete only forgets the job.
func (*Base) Delete(context.Context, resource.DeleteRequest, *resource.DeleteResponse) {}

// Timeouts is the timeouts attribute. covering says what the time is for.
func Timeouts(ctx context.Context, covering string) schema.Attribute {
	attribute := timeouts.Attributes(ctx, timeouts.Opts{Create: true}).(schema.SingleNestedAttribute)
	attribute.MarkdownDescription = "How long to wait. Changing only this does not run the job again."
	attribute.Attributes["create"] = schema.StringAttribute{
		MarkdownDescription: fmt.Sprintf("The time to allow for %s, such as `\"2h\"`. The default is `\"%.0fm\"`.", covering, defaultJobTimeout.Minutes()),
		Optional:            true,
		Validators:          []validator.String{validators.ParsesWith("Invalid duration", mpclient.ParseTimeout)},
	}
	return attribute
}

// Context ends when the configured time has run out.
func Context(ctx context.Context, configured timeouts.Value, diags *diag.Diagnostics) (context.Context, context.CancelFunc) {
	limit, d := configured.Create(ctx, defaultJobTimeout)
	diags.Append(d...)
	return context.WithTimeoutCause(ctx, limit, fmt.Errorf("%w after %s", wording.ErrJobTimedOut, limit))
}

// LogProgress writes each line to Terraform's log.
func LogProgress(ctx context.Context) func(string) {
	return func(line string) { tflog.Info(ctx, line) }
}

// Input is a string whose change runs the job again.
func Input(description string, required bool, checks ...validator.String) schema.StringAttribute {
	return schema.StringAttribute{
		MarkdownDescription: description,
		Required:            required,
		Optional:            !required,
		Validators:          checks,
		PlanModifiers:       []planmodifier.String{stringplanmodifier.RequiresReplace()},
	}
}

// Switch is a bool whose change runs the job again.
func Switch(description string, fallback bool) schema.BoolAttribute {
	return schema.BoolAttribute{
		MarkdownDescription: fmt.Sprintf("%s The default is `%t`.", description, fallback),
		Optional:            true,
		Computed:            true,
		Default:             booldefault.StaticBool(fallback),
		PlanModifiers:       []planmodifier.Bool{boolplanmodifier.RequiresReplace()},
	}
}

// Triggers is a map of any values, whose change runs the job again.
func Triggers(description string) schema.MapAttribute {
	return schema.MapAttribute{
		MarkdownDescription: description,
		ElementType:         types.StringType,
		Optional:            true,
		PlanModifiers:       []planmodifier.Map{mapplanmodifier.RequiresReplace()},
	}
}

// Inputs turns the optional inputs of a data source into those of a job.
func Inputs(attributes map[string]datasourceschema.Attribute) map[string]schema.Attribute {
	inputs := map[string]schema.Attribute{}
	for name, attribute := range attributes {
		switch a := attribute.(type) {
		case datasourceschema.StringAttribute:
			inputs[name] = Input(a.MarkdownDescription, false, a.Validators...)
		case datasourceschema.BoolAttribute:
			inputs[name] = schema.BoolAttribute{
				MarkdownDescription: a.MarkdownDescription,
				Optional:            true,
				PlanModifiers:       []planmodifier.Bool{boolplanmodifier.RequiresReplace()},
			}
		case datasourceschema.Int64Attribute:
			inputs[name] = schema.Int64Attribute{
				MarkdownDescription: a.MarkdownDescription,
				Optional:            true,
				Validators:          a.Validators,
				PlanModifiers:       []planmodifier.Int64{int64planmodifier.RequiresReplace()},
			}
		}
	}
	return inputs
}

// Output is a string that stays as it is until the job runs again.
func Output(description string) schema.StringAttribute {
	return schema.StringAttribute{
		MarkdownDescription: description,
		Computed:            true,
		PlanModifiers:       []planmodifier.String{stringplanmodifier.UseStateForUnknown()},
	}
}
