package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
)

type listHealthDataSource struct{ dataSourceBase }

func newListHealthDataSource() datasource.DataSource {
	return &listHealthDataSource{dataSourceBase{name: "list_health"}}
}

type listHealthModel struct {
	List     types.String `tfsdk:"list"`
	Findings types.List   `tfsdk:"findings"`
	Checked  types.Int64  `tfsdk:"checked"`
}

func (*listHealthDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds the rows of a publisher list that have gone dead, for a `check` block.\n\n" +
			"It judges each series as [`marketplace check`](../guides/dead-rows.md) does, but knows no sheet and so no `stale_after`. " +
			"It asks the server in every plan. For many lists the command is cheaper, as it checks a series once for all of them.",
		Attributes: map[string]schema.Attribute{
			"list":     attrs.ListInput(),
			"findings": healthFindingsOutput(),
			"checked":  schema.Int64Attribute{MarkdownDescription: "How many of the list's series were checked. Those that are `unknown` do not count.", Computed: true},
		},
	}
}

func healthFindingsOutput() schema.Attribute {
	return attrs.ComputedObjects("The series that are dead or could not be checked, by feed, with the worst first. It is empty for a healthy list.", map[string]schema.Attribute{
		"list":       attrs.ComputedString("The list's name."),
		"feed":       attrs.ComputedString("The series' feed."),
		"key":        attrs.ComputedString("The key, spelled as in `rows`. It is null for a pattern, and for `feed_gone`."),
		"pattern":    attrs.ComputedString("The pattern, or null."),
		"status":     attrs.ComputedString("`feed_gone`, `column_gone`, `key_gone`, `no_match`, `no_values`, `stale` or `unknown`. A feed that is gone has one finding for all its rows."),
		"last_value": attrs.ComputedString("The date of the last value, as in `2025-03-31`. It is null if none is known."),
		"rows":       schema.Int64Attribute{MarkdownDescription: "How many series the finding stands for. It is 1, except for `feed_gone`.", Computed: true},
		"detail":     attrs.ComputedString("The finding in words, with the cause of an `unknown`."),
	})
}

func (d *listHealthDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *listHealthModel) (string, error) {
		return fmt.Sprintf("check the list %s", m.List), d.read(ctx, m)
	})
}

func (d *listHealthDataSource) read(ctx context.Context, m *listHealthModel) error {
	snapshot, err := d.currentList(ctx, m.List.ValueString())
	if err != nil {
		return err
	}
	view := d.lists.SettledView(ctx, snapshot, nil)
	if view.Err != nil {
		return view.Err
	}
	targets := health.TargetsOf(snapshot, view.Series)
	verdicts, err := health.NewChecker(d.client, d.lists.Catalog).Check(ctx, targets)
	if err != nil {
		return err
	}

	m.Checked = types.Int64Value(int64(health.CountChecked(targets, verdicts)))
	m.Findings = tfvalue.ObjectList(healthFindingsOutput(), health.FindingsOf(targets, verdicts), func(f health.Finding) map[string]attr.Value {
		key, pattern := f.KeyOrPattern()
		return map[string]attr.Value{
			"list":       m.List,
			"feed":       types.StringValue(f.Series.Feed),
			"key":        tfvalue.StringOrNull(key),
			"pattern":    tfvalue.StringOrNull(pattern),
			"status":     types.StringValue(string(f.Status)),
			"last_value": tfvalue.StringOrNull(f.LastDate()),
			"rows":       types.Int64Value(int64(f.Rows)),
			"detail":     types.StringValue(f.Describe()),
		}
	})
	return nil
}
