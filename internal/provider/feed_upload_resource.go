package provider

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/formats/datafile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/job"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/text/words"
)

type feedUploadResource struct {
	resourceBase
	job.Base
}

var (
	_ resource.ResourceWithConfigure      = (*feedUploadResource)(nil)
	_ resource.ResourceWithValidateConfig = (*feedUploadResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*feedUploadResource)(nil)
)

func newFeedUploadResource() resource.Resource {
	return &feedUploadResource{resourceBase: resourceBase{name: "feed_upload"}}
}

type feedUploadModel struct {
	DataProvider types.String   `tfsdk:"data_provider"`
	Feed         types.String   `tfsdk:"feed"`
	Source       types.String   `tfsdk:"source"`
	Content      types.String   `tfsdk:"content"`
	Partial      types.Bool     `tfsdk:"partial"`
	Triggers     types.Map      `tfsdk:"triggers"`
	Timeouts     timeouts.Value `tfsdk:"timeouts"`

	ID     types.String `tfsdk:"id"`
	SHA256 types.String `tfsdk:"sha256"`
}

func (*feedUploadResource) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Uploads a file to a feed of your own. A CDF file holds dated values, and a CMF file holds metadata about keys. " +
			"The plan checks every line, and the file is uploaded again whenever its data changes. " +
			"Destroying the resource leaves the data in the feed, because the API cannot take an upload back.",
		Attributes: map[string]schema.Attribute{
			"data_provider": job.Input("The data provider that the feed belongs to, such as `LIM`.", true, validators.NotBlank("LIM")),
			"feed":          job.Input("The feed's name.", true, validators.FeedName()),
			"source": schema.StringAttribute{
				MarkdownDescription: fmt.Sprintf("The path of a `.cdf`, `.cmf` or `.zip` file of at most %d MiB; a zip may hold %d MiB. "+
					"The plan reads the file to decide whether to upload. If so, the apply reads and checks it again, and sends what it holds then. "+
					"If another resource rewrites the file during the apply, the plan cannot see that: refer to that resource in `triggers`, "+
					"or the new data waits for the next apply. "+
					"To tie a saved plan to the bytes that it showed, use `content = file(…)`.", datafile.MaxSize>>20, datafile.MaxUnzippedSize>>20),
				Optional:   true,
				Validators: []validator.String{validators.CheckedBy("Unknown type of file", datafile.CheckName), stringvalidator.ConflictsWith(path.MatchRoot("content"))},
			},
			"content": schema.StringAttribute{
				MarkdownDescription: "The text of the file, in place of `source`. It is sent as a CDF file if its `Def:` line has a `Date` or `DateTime`, and otherwise as a CMF file.",
				Optional:            true,
			},
			"partial":  job.Switch("Whether to keep the stored value where a cell is blank or a column is left out. Otherwise that value is wiped, and shows as NaN.", false),
			"triggers": job.Triggers("A map of any values that you choose. When one changes, the file is uploaded again, even if its data seems the same. If another resource writes `source`, put its `id` here."),
			"timeouts": job.Timeouts(ctx, "the upload"),

			"id": job.Output("The upload's id among the feed's files. Each upload gets a new one."),
			"sha256": job.Output("The SHA-256 checksum of the upload, in hexadecimal. A zip counts as it is, and any other file as it is sent, in UTF-8 with commas and LF line ends. " +
				"So a file is not uploaded again just because it was saved with a byte order mark or with Windows line ends."),
		},
	}
}

func (*feedUploadResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	var m feedUploadModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &m)...); !resp.Diagnostics.HasError() && m.Source.IsNull() && m.Content.IsNull() {
		resp.Diagnostics.AddError("Nothing to upload", "Set source to the path of a .cdf, .cmf or .zip file, or content to the text of a CDF or CMF file.")
	}
}

func (*feedUploadResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	var prior, plan *feedUploadModel
	resp.Diagnostics.Append(req.State.Get(ctx, &prior)...)
	if resp.Diagnostics.Append(req.Plan.Get(ctx, &plan)...); resp.Diagnostics.HasError() {
		return
	}
	if plan == nil {
		resp.Diagnostics.AddWarning("The uploaded data stays in the feed", fmt.Sprintf(
			"The API cannot take an upload back, so destroying this only forgets %s. To change the values in the feed %s, upload new ones.", prior.ID, prior.Feed))
		return
	}

	payload, available := plan.preview(prior, &resp.Diagnostics)
	if resp.Diagnostics.HasError() || plan.isDone(prior, payload, available) {
		return
	}
	plan.warnOfData(payload, &resp.Diagnostics)

	// A file may change before the apply, and Terraform would report a planned
	// sha256 that changed with it as a bug in the provider.
	plan.ID, plan.SHA256 = types.StringUnknown(), types.StringUnknown()
	if available && plan.Source.IsNull() {
		plan.SHA256 = types.StringValue(payload.SHA256)
	}
	resp.RequiresReplace.Append(path.Root("sha256"))
	resp.Diagnostics.Append(resp.Plan.Set(ctx, plan)...)
}

// preview reads the data for a plan. available is false if it cannot be had yet.
func (m *feedUploadModel) preview(prior *feedUploadModel, diags *diag.Diagnostics) (payload datafile.Payload, available bool) {
	if m.Source.IsUnknown() || m.Content.IsUnknown() {
		return datafile.Payload{}, false
	}
	payload, err := m.load()
	switch {
	case errors.Is(err, fs.ErrNotExist) && m.isDone(prior, payload, false):
		diags.AddAttributeWarning(m.dataPath(), "The uploaded file is gone", fmt.Sprintf(
			"%s does not exist, so the plan assumes that it has not changed since its upload. Put it back if later changes are to be uploaded.", m.Source))
	case errors.Is(err, fs.ErrNotExist):
		diags.AddAttributeWarning(m.dataPath(), "The file does not exist yet", fmt.Sprintf(
			"%s cannot be checked until the apply, which fails if it is still missing. If no other resource writes it, check the path.", m.Source))
	case err != nil:
		m.reportData(diags, err)
	}
	return payload, err == nil
}

func (m *feedUploadModel) warnOfData(payload datafile.Payload, diags *diag.Diagnostics) {
	if payload.Blanks > 0 && m.Partial.Equal(types.BoolValue(false)) {
		diags.AddAttributeWarning(m.dataPath(), "Blank cells will become NaN", fmt.Sprintf(
			"Without partial, a blank cell replaces the stored value with NaN. Blank cells in this upload: %d. To keep those values, set partial = true.", payload.Blanks))
	}
	if payload.Guess != "" {
		diags.AddAttributeWarning(m.dataPath(), "The file is not UTF-8", fmt.Sprintf(
			"It is read as Windows-1252, which gives the line %.120q. If those letters are wrong, save the file as UTF-8.", payload.Guess))
	}
	if strays := payload.StrayTexts; strays.Count > 0 {
		diags.AddAttributeWarning(m.dataPath(), "Text in a column of numbers", wording.Paragraphs(
			fmt.Sprintf("The API guide does not say what the server makes of that. This upload has %s:", words.Counted(strays.Count, "such cell")),
			wording.Bullets(strays.First, len(strays.First), func(stray datafile.StrayText) string {
				return fmt.Sprintf("%s has %.60q under %.60q", placeOf(stray.File, stray.Line), stray.Text, stray.Column)
			}),
			"Write NaN for no value. To keep the stored value, leave the cell blank and set partial = true."))
	}
	if doubt := payload.Commented; doubt.Count > 0 {
		diags.AddAttributeWarning(m.dataPath(), "A line of data will be sent as a comment", describeDoubt(doubt, fmt.Sprintf(
			"has the cells of a data line, but starts with #, so its values will not be stored. If the # is part of the key, write it in quotes: %.60q. "+
				"If the line is not wanted, delete it.", doubt.Key)))
	}
	if doubt := payload.Retyped; doubt.Count > 0 {
		diags.AddAttributeWarning(m.dataPath(), "A key looks like a date", describeDoubt(doubt, fmt.Sprintf(
			"has the key %q. A spreadsheet makes such dates of keys like MAR26. If that has happened, format the column as Text and type the key again.", doubt.Key)))
	}
}

// describeDoubt starts with the place of the first line, and ends with the count.
func describeDoubt(doubt datafile.Doubt, predicate string) string {
	text := placeOf(doubt.File, doubt.Line) + " " + predicate
	if doubt.Count > 1 {
		text += fmt.Sprintf(" There are %d such lines.", doubt.Count)
	}
	return text
}

// placeOf gets a file only for one within a zip.
func placeOf(file string, line int) string {
	if file == "" {
		return fmt.Sprintf("Line %d", line)
	}
	return fmt.Sprintf("Line %d of %.80q", line, file)
}

// isDone reports whether prior is this very upload.
func (m *feedUploadModel) isDone(prior *feedUploadModel, payload datafile.Payload, available bool) bool {
	switch {
	case prior == nil, !m.DataProvider.Equal(prior.DataProvider), !m.Feed.Equal(prior.Feed), !m.Partial.Equal(prior.Partial), !m.Triggers.Equal(prior.Triggers):
		return false
	case available:
		return payload.SHA256 == prior.SHA256.ValueString()
	}
	return tfvalue.IsKnown(m.Source) && m.Source.Equal(prior.Source)
}

func (r *feedUploadResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	var m feedUploadModel
	if resp.Diagnostics.Append(req.Plan.Get(ctx, &m)...); resp.Diagnostics.HasError() || !r.requireConnection(&resp.Diagnostics) {
		return
	}
	upload := mpclient.Upload{DataProvider: m.DataProvider.ValueString(), Feed: m.Feed.ValueString(), ID: mpclient.NewUploadID(), Partial: m.Partial.ValueBool()}
	payload, err := m.load()
	if err == nil {
		upload.Zip, err = payload.Zip(upload.ID)
	}
	if err != nil {
		m.reportData(&resp.Diagnostics, err)
		return
	}

	jobCtx, cancel := job.Context(ctx, m.Timeouts, &resp.Diagnostics)
	defer cancel()
	if err := r.client.Upload(jobCtx, upload, job.LogProgress(ctx)); err != nil {
		wording.AddError(&resp.Diagnostics, fmt.Sprintf("upload to the feed %s", m.Feed), err)
		return
	}
	m.ID, m.SHA256 = types.StringValue(upload.ID), types.StringValue(payload.SHA256)
	resp.Diagnostics.Append(resp.State.Set(ctx, &m)...)
}

func (m *feedUploadModel) load() (datafile.Payload, error) {
	if m.Source.IsNull() {
		return datafile.FromText(m.Content.ValueString())
	}
	return datafile.Load(m.Source.ValueString())
}

func (m *feedUploadModel) dataPath() path.Path {
	if m.Source.IsNull() {
		return path.Root("content")
	}
	return path.Root("source")
}

// reportData says why the data cannot be uploaded.
func (m *feedUploadModel) reportData(diags *diag.Diagnostics, err error) {
	what := "the content"
	if !m.Source.IsNull() {
		what = m.Source.String()
	}
	if entry, ok := errors.AsType[*datafile.EntryError](err); ok {
		what, err = fmt.Sprintf("%.80q in %s", entry.Name, what), entry.Err
	}

	details := []string{wording.Sentence(err)}
	if problems, ok := errors.AsType[*datafile.Problems](err); ok {
		details = nil
		for _, problem := range problems.First {
			details = append(details, wording.Sentence(problem))
		}
		if problems.More > 0 {
			details = append(details, fmt.Sprintf("More lines that are wrong: %d.", problems.More))
		}
	} else if unread, ok := errors.AsType[*fs.PathError](err); ok {
		details = []string{wording.Sentence(unread.Err), "Check the path and the file's permissions. If another resource writes the file, name that in depends_on."}
	}
	diags.AddAttributeError(m.dataPath(), "Cannot upload "+what, wording.Paragraphs(details...))
}
