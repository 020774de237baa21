package cycle

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/zclconf/go-cty/cty"
	ctyjson "github.com/zclconf/go-cty/cty/json"
	"github.com/zclconf/go-cty/cty/msgpack"
	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/gitops/terraform"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/provider"
)

const (
	listType = "marketplace_publisher_list"
	rowType  = "marketplace_list_row"
)

// core stands in for the CLI, which takes a hundred times as long. It calls the real
// provider as Terraform does for the configuration that init lays out.
type core struct {
	t     *rapid.T
	mock  *mockserver.Server
	firm  *firm
	state map[string]object
	saved map[*terraform.Plan][]step
}

type object struct {
	kind    string
	value   cty.Value
	private []byte
}

// step takes a resource from prior to planned, of which either may be null.
type step struct {
	address        string
	prior, planned object
	config         cty.Value
}

// walk is one process of the provider.
type walk struct {
	ctx         context.Context
	t           *rapid.T
	server      tfprotov6.ProviderServer
	diagnostics []tfplan.Diagnostic
}

func (c *core) startWalk(ctx context.Context) *walk {
	w := &walk{ctx: ctx, t: c.t, server: provider.NewServer("test")}
	configured, err := w.server.ConfigureProvider(ctx, &tfprotov6.ConfigureProviderRequest{Config: w.encode("provider", w.parse("provider", "{}"))})
	w.passes("", configured.Diagnostics, err)
	return w
}

type schema struct {
	*tfprotov6.Schema
	valueType cty.Type
}

var schemas = sync.OnceValues(func() (map[string]schema, error) {
	all, err := provider.NewServer("test").GetProviderSchema(context.Background(), &tfprotov6.GetProviderSchemaRequest{})
	byKind := map[string]schema{}
	for kind, s := range map[string]*tfprotov6.Schema{"provider": all.Provider, listType: all.ResourceSchemas[listType], rowType: all.ResourceSchemas[rowType]} {
		text, encodingErr := json.Marshal(s.ValueType())
		valueType, decodingErr := ctyjson.UnmarshalType(text)
		byKind[kind], err = schema{s, valueType}, errors.Join(err, encodingErr, decodingErr)
	}
	return byKind, err
})

func (w *walk) schemaOf(kind string) schema {
	byKind, err := schemas()
	must(w.t, err)
	return byKind[kind]
}

func (w *walk) typeOf(kind string) cty.Type { return w.schemaOf(kind).valueType }

func (w *walk) parse(kind, text string) cty.Value {
	value, err := ctyjson.Unmarshal([]byte(text), w.typeOf(kind))
	must(w.t, err)
	return value
}

func (w *walk) encode(kind string, value cty.Value) *tfprotov6.DynamicValue {
	packed, err := msgpack.Marshal(value, w.typeOf(kind))
	must(w.t, err)
	return &tfprotov6.DynamicValue{MsgPack: packed}
}

func (w *walk) decode(kind string, value *tfprotov6.DynamicValue, private []byte) object {
	decoded, err := msgpack.Unmarshal(value.MsgPack, w.typeOf(kind))
	must(w.t, err)
	return object{kind, decoded, private}
}

func (w *walk) passes(address string, diagnostics []*tfprotov6.Diagnostic, err error) bool {
	must(w.t, err)
	for _, d := range diagnostics {
		w.diagnostics = append(w.diagnostics, tfplan.Diagnostic{IsError: d.Severity == tfprotov6.DiagnosticSeverityError, Summary: d.Summary, Detail: d.Detail, Address: address})
	}
	return !slices.ContainsFunc(diagnostics, func(d *tfprotov6.Diagnostic) bool { return d.Severity == tfprotov6.DiagnosticSeverityError })
}

func (w *walk) failed() bool {
	return slices.ContainsFunc(w.diagnostics, func(d tfplan.Diagnostic) bool { return d.IsError })
}

func (w *walk) refresh(address string, o object) object {
	resp, err := w.server.ReadResource(w.ctx, &tfprotov6.ReadResourceRequest{TypeName: o.kind, CurrentState: w.encode(o.kind, o.value), Private: o.private})
	w.passes(address, resp.Diagnostics, err)
	return w.decode(o.kind, resp.NewState, resp.Private)
}

func (w *walk) plan(address string, prior object, config cty.Value) (_ step, ok bool) {
	kind, proposed := prior.kind, config
	if !config.IsNull() && !prior.value.IsNull() {
		attributes := config.AsValueMap()
		for _, attribute := range w.schemaOf(kind).Block.Attributes {
			if attribute.Computed && attributes[attribute.Name].IsNull() {
				attributes[attribute.Name] = prior.value.GetAttr(attribute.Name)
			}
		}
		proposed = cty.ObjectVal(attributes)
	}
	resp, err := w.server.PlanResourceChange(w.ctx, &tfprotov6.PlanResourceChangeRequest{
		TypeName: kind, PriorState: w.encode(kind, prior.value), PriorPrivate: prior.private, ProposedNewState: w.encode(kind, proposed), Config: w.encode(kind, config),
	})
	if !w.passes(address, resp.Diagnostics, err) {
		return step{}, false
	}
	return step{address, prior, w.decode(kind, resp.PlannedState, resp.PlannedPrivate), config}, true
}

func listAddress(name string) string { return fmt.Sprintf("%s.desk[%q]", listType, name) }

// configuration evaluates lists.tf and the row resources.
func (c *core) configuration(w *walk) map[string]object {
	resources := map[string]object{}
	for name, list := range *c.firm {
		inline := map[string]string{}
		for i, set := range list.rows {
			if set != 0 && name == shared {
				resources[rowAddress(keys[i])] = object{kind: rowType, value: w.parse(rowType,
					fmt.Sprintf(`{"list":%q,"feed":%q,"keys":{"Symbol":%q},"columns":%s}`, name, feed, keys[i], toJSON(c.t, set.names())))}
			} else if set != 0 {
				inline[keys[i]] = strings.Join(set.names(), ",")
			}
		}
		rows := fmt.Sprintf(`{%q:{"keys":%s}}`, feed, toJSON(c.t, inline))
		if name == shared {
			rows = "null"
		} else if len(inline) == 0 {
			rows = "{}"
		}
		resources[listAddress(name)] = object{kind: listType, value: w.parse(listType, fmt.Sprintf(
			`{"name":%q,"description":%q,"rows":%s,"max_removed_rows":%d,"deletion_protection":%t,"skip_destroy":%[5]t}`, name, list.description, rows, limitOf(name), !list.unprotected))}
	}
	return resources
}

func toJSON[T any](t rapid.TB, value T) string {
	text, err := json.Marshal(value)
	must(t, err)
	return string(text)
}

func (c *core) IsTargeted() bool { return false }

func (c *core) Plan(ctx context.Context, request terraform.Request) (*terraform.Plan, error) {
	if len(request.Lists) > 0 {
		must(c.t, os.Setenv(contract.RefreshListsVariable, toJSON(c.t, request.Lists)))
		defer os.Unsetenv(contract.RefreshListsVariable)
	}
	must(c.t, os.Setenv(contract.NameAccountVariable, "true"))
	defer os.Unsetenv(contract.NameAccountVariable)
	w := c.startWalk(ctx)
	configured := c.configuration(w)
	all := maps.Clone(c.state)
	maps.Copy(all, configured)

	var steps []step
	var drift, changes []json.RawMessage
	for _, address := range slices.Backward(slices.Sorted(maps.Keys(all))) { // lists before rows
		null := cty.NullVal(w.typeOf(all[address].kind))
		prior, isStored := c.state[address]
		config, isImport := configured[address].value, false
		if _, ok := configured[address]; !ok {
			config = null
		}
		switch {
		case isStored && request.Mode != terraform.NoRefresh:
			refreshed := w.refresh(address, prior)
			if !refreshed.value.RawEquals(prior.value) {
				drift = append(drift, c.entry(step{address: address, prior: prior, planned: refreshed}, false))
			}
			if !config.IsNull() { // what has left the configuration is planned from before the refresh
				prior = refreshed
			}
		case !isStored:
			prior, isImport = c.importIfAsked(w, address, object{kind: all[address].kind, value: null}, config)
		}
		if request.Mode == terraform.RefreshOnly {
			continue
		}
		if s, ok := w.plan(address, prior, config); ok {
			steps, changes = append(steps, s), append(changes, c.entry(s, isImport))
		}
	}

	document, err := tfplan.Decode(fmt.Appendf(nil, `{"format_version":"1.2","errored":%t,"resource_drift":%s,"resource_changes":%s}`, w.failed(), toJSON(c.t, drift), toJSON(c.t, changes)))
	plan := &terraform.Plan{Document: document, Diagnostics: w.diagnostics}
	c.saved[plan] = steps
	return plan, err
}

func (c *core) importIfAsked(w *walk, address string, none object, config cty.Value) (_ object, isImport bool) {
	if none.kind != listType {
		return none, false
	}
	name := config.GetAttr("name").AsString()
	if _, exists := c.mock.List(name); !exists || !(*c.firm)[name].imported {
		return none, false
	}
	resp, err := w.server.ImportResourceState(w.ctx, &tfprotov6.ImportResourceStateRequest{TypeName: listType, ID: name})
	w.passes(address, resp.Diagnostics, err)
	return w.refresh(address, w.decode(listType, resp.ImportedResources[0].State, resp.ImportedResources[0].Private)), true
}

func (s step) action() string {
	switch {
	case s.planned.value.IsNull():
		return "delete"
	case s.prior.value.IsNull():
		return "create"
	case s.prior.value.RawEquals(s.planned.value):
		return "no-op"
	}
	return "update"
}

// entry is a step as "show -json" prints it.
func (c *core) entry(s step, isImport bool) json.RawMessage {
	show := func(value cty.Value) []byte {
		text, err := ctyjson.Marshal(cty.UnknownAsNull(value), value.Type())
		must(c.t, err)
		return text
	}
	unknown := map[string]bool{}
	if !s.planned.value.IsNull() {
		for name, value := range s.planned.value.AsValueMap() {
			unknown[name] = !value.IsWhollyKnown()
		}
	}
	importing := map[bool]string{true: "{}", false: "null"}[isImport]
	return fmt.Appendf(nil, `{"address":%s,"mode":"managed","type":%q,"change":{"actions":[%q],"before":%s,"after":%s,"after_unknown":%s,"importing":%s}}`,
		strconv.Quote(s.address), s.prior.kind, s.action(), show(s.prior.value), show(s.planned.value), toJSON(c.t, unknown), importing)
}

func (c *core) Apply(ctx context.Context, plan *terraform.Plan) ([]tfplan.Diagnostic, error) {
	w := c.startWalk(ctx)
	steps := c.saved[plan]
	isListDeletion := func(s step) bool { return s.prior.kind == listType && s.action() == "delete" }
	last := slices.DeleteFunc(slices.Clone(steps), func(s step) bool { return !isListDeletion(s) })
	for _, s := range append(slices.DeleteFunc(steps, isListDeletion), last...) {
		kind := s.prior.kind
		if s.action() == "no-op" {
			c.state[s.address] = s.prior
			continue
		}
		if s.action() != "delete" { // Terraform plans each of these again
			var ok bool
			if s, ok = w.plan(s.address, s.prior, s.config); !ok {
				continue
			}
		}
		resp, err := w.server.ApplyResourceChange(ctx, &tfprotov6.ApplyResourceChangeRequest{
			TypeName: kind, PriorState: w.encode(kind, s.prior.value), PlannedState: w.encode(kind, s.planned.value), PlannedPrivate: s.planned.private, Config: w.encode(kind, s.config),
		})
		w.passes(s.address, resp.Diagnostics, err)
		if c.state[s.address] = w.decode(kind, resp.NewState, resp.Private); c.state[s.address].value.IsNull() {
			delete(c.state, s.address)
		}
	}
	if w.failed() {
		return nil, &terraform.Failure{Diagnostics: w.diagnostics}
	}
	return w.diagnostics, nil
}
