package provider

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// session speaks the plugin protocol to the provider, as a CLI with every feature
// would. Values are written as JSON, in which what is left out is null.
type session struct {
	t          *testing.T
	provider   tfprotov6.ProviderServer
	schemas    *tfprotov6.GetProviderSchemaResponse
	identities map[string]*tfprotov6.ResourceIdentitySchema
}

// session is one run of a provider that is configured for the mock. settings
// are further members of its configuration.
func (s *server) session(settings ...string) *session {
	s.t.Helper()
	p := &session{t: s.t, provider: NewServer("test")}
	var err error
	p.schemas, err = p.provider.GetProviderSchema(s.t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	p.check(err)
	identities, err := p.provider.GetResourceIdentitySchemas(s.t.Context(), &tfprotov6.GetResourceIdentitySchemasRequest{})
	p.check(err)
	p.identities = identities.IdentitySchemas

	settings = append(settings, fmt.Sprintf(`"endpoint": %q, "username": %q, "password": %q, "max_retries": 0`, s.endpoint, mockserver.Username, mockserver.Password))
	resp, err := p.provider.ConfigureProvider(s.t.Context(), &tfprotov6.ConfigureProviderRequest{Config: jsonValue("{" + strings.Join(settings, ", ") + "}")})
	p.check(err)
	p.succeeds(slices.Concat(p.schemas.Diagnostics, identities.Diagnostics, resp.Diagnostics))
	return p
}

func jsonValue(text string) *tfprotov6.DynamicValue {
	return &tfprotov6.DynamicValue{JSON: []byte(text)}
}

func (p *session) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// printed stands for what a CLI would make of diagnostics.
func (p *session) printed(diagnostics []*tfprotov6.Diagnostic) outcome {
	o := outcome{t: p.t}
	for _, d := range diagnostics {
		o.text += d.Summary + "\n" + d.Detail + "\n"
		if d.Severity == tfprotov6.DiagnosticSeverityError {
			o.code = 1
		}
	}
	if o.text != "" {
		p.t.Log(o.text)
	}
	return o
}

func (p *session) succeeds(diagnostics []*tfprotov6.Diagnostic) {
	p.t.Helper()
	p.printed(diagnostics).succeeds()
}

// flatten gives each string in a value by its path, as in "keys.Currency" → "AUD".
// An element of a set is named by itself.
func (p *session) flatten(encoded *tfprotov6.DynamicValue, kind tftypes.Type) map[string]string {
	p.t.Helper()
	value, err := encoded.Unmarshal(kind)
	p.check(err)
	texts := map[string]string{}
	p.check(tftypes.Walk(value, func(at *tftypes.AttributePath, value tftypes.Value) (bool, error) {
		var text string
		if value.IsNull() || value.As(&text) != nil {
			return true, nil
		}
		var names []string
		for _, step := range at.Steps() {
			if _, inSet := step.(tftypes.ElementKeyValue); inSet {
				names = append(names, text)
			} else {
				names = append(names, fmt.Sprint(step))
			}
		}
		texts[strings.Join(names, ".")] = text
		return true, nil
	}))
	return texts
}

func (p *session) stateOf(typeName string, state *tfprotov6.DynamicValue) map[string]string {
	p.t.Helper()
	return p.flatten(state, p.schemas.ResourceSchemas[typeName].ValueType())
}

// identityOf gives an identity as JSON, without what is null.
func (p *session) identityOf(typeName string, identity *tfprotov6.ResourceIdentityData) string {
	p.t.Helper()
	if identity == nil {
		p.t.Fatalf("%s has no identity", typeName)
	}
	text, err := json.Marshal(p.flatten(identity.IdentityData, p.identities[typeName].ValueType()))
	p.check(err)
	return string(text)
}

func (p *session) wantIdentity(typeName string, identity *tfprotov6.ResourceIdentityData, want string) {
	p.t.Helper()
	if got := p.identityOf(typeName, identity); got != want {
		p.t.Errorf("the identity is %s, want %s", got, want)
	}
}

func (p *session) read(typeName string, state *tfprotov6.DynamicValue, identity *tfprotov6.ResourceIdentityData, private []byte) *tfprotov6.ReadResourceResponse {
	p.t.Helper()
	resp, err := p.provider.ReadResource(p.t.Context(), &tfprotov6.ReadResourceRequest{TypeName: typeName, CurrentState: state, CurrentIdentity: identity, Private: private})
	p.check(err)
	p.succeeds(resp.Diagnostics)
	return resp
}

// change plans and applies a configuration.
func (p *session) change(typeName string, prior *tfprotov6.DynamicValue, identity *tfprotov6.ResourceIdentityData, config string) *tfprotov6.ApplyResourceChangeResponse {
	p.t.Helper()
	resp := p.tryChange(typeName, prior, identity, config)
	p.succeeds(resp.Diagnostics)
	return resp
}

// tryChange is change for an apply that may fail.
func (p *session) tryChange(typeName string, prior *tfprotov6.DynamicValue, identity *tfprotov6.ResourceIdentityData, config string) *tfprotov6.ApplyResourceChangeResponse {
	p.t.Helper()
	plan, err := p.provider.PlanResourceChange(p.t.Context(), &tfprotov6.PlanResourceChangeRequest{
		TypeName: typeName, PriorState: new(*prior), PriorIdentity: identity, Config: jsonValue(config), ProposedNewState: jsonValue(config),
	})
	p.check(err)
	p.succeeds(plan.Diagnostics)
	resp, err := p.provider.ApplyResourceChange(p.t.Context(), &tfprotov6.ApplyResourceChangeRequest{
		TypeName: typeName, PriorState: new(*prior), Config: jsonValue(config),
		PlannedState: plan.PlannedState, PlannedIdentity: plan.PlannedIdentity, PlannedPrivate: plan.PlannedPrivate,
	})
	p.check(err)
	return resp
}

func (p *session) destroy(typeName string, state *tfprotov6.DynamicValue) outcome {
	p.t.Helper()
	resp, err := p.provider.ApplyResourceChange(p.t.Context(), &tfprotov6.ApplyResourceChangeRequest{
		TypeName: typeName, PriorState: new(*state), PlannedState: jsonValue("null"), Config: jsonValue("null"),
	})
	p.check(err)
	return p.printed(resp.Diagnostics)
}

// importBy takes an identity as JSON, or else an id.
func (p *session) importBy(typeName, given string) *tfprotov6.ImportResourceStateResponse {
	p.t.Helper()
	req := &tfprotov6.ImportResourceStateRequest{TypeName: typeName, ID: given}
	if strings.HasPrefix(given, "{") {
		req.ID, req.Identity = "", &tfprotov6.ResourceIdentityData{IdentityData: jsonValue(given)}
	}
	resp, err := p.provider.ImportResourceState(p.t.Context(), req)
	p.check(err)
	return resp
}
