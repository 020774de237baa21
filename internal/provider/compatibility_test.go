package provider

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

var update = flag.Bool("update", false, "add what is new to the schema snapshot")

const compatibilityDir = "testdata/compatibility"

// promise is what users may rely on for one attribute or function.
type promise struct{ mode, kind string }

func currentPromises(t *testing.T) map[string]promise {
	t.Helper()
	schemas, err := NewServer("test").GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil || len(schemas.Diagnostics) > 0 {
		t.Fatal(err, schemas.Diagnostics)
	}

	promises := map[string]promise{}
	var collect func(parent string, attributes []*tfprotov6.SchemaAttribute)
	collect = func(parent string, attributes []*tfprotov6.SchemaAttribute) {
		for _, a := range attributes {
			name, p := parent+"."+a.Name, promise{mode: "computed"}
			if a.Required {
				p.mode = "required"
			} else if a.Optional {
				p.mode = "optional"
			}
			if a.NestedType != nil {
				p.kind = "nested " + a.NestedType.Nesting.String()
				collect(name, a.NestedType.Attributes)
			} else {
				p.kind = a.Type.String()
			}
			if promises[name] = p; a.Description == "" {
				t.Errorf("%s has no description", name)
			}
		}
	}
	collect("provider", schemas.Provider.Block.Attributes)
	for name, schema := range schemas.ResourceSchemas {
		collect("resource."+name, schema.Block.Attributes)
	}
	for name, schema := range schemas.DataSourceSchemas {
		collect("data."+name, schema.Block.Attributes)
	}
	for name, schema := range schemas.ListResourceSchemas {
		collect("list."+name, schema.Block.Attributes)
	}
	for name, identity := range newServer(t).session().identities {
		for _, a := range identity.IdentityAttributes {
			collect("identity."+name, []*tfprotov6.SchemaAttribute{
				{Name: a.Name, Type: a.Type, Description: a.Description, Required: a.RequiredForImport, Optional: a.OptionalForImport},
			})
		}
	}
	for name, action := range schemas.ActionSchemas {
		collect("action."+name, action.Schema.Block.Attributes)
	}
	for name, function := range schemas.Functions {
		var parameters []string
		for _, parameter := range function.Parameters {
			parameters = append(parameters, parameter.Type.String())
		}
		promises["function."+name] = promise{"function", fmt.Sprintf("(%s) %s", strings.Join(parameters, ", "), function.Return.Type)}
	}
	return promises
}

// brokenPromises lists the changes that could break a configuration.
func brokenPromises(released, current map[string]promise) (broken []string) {
	parent := func(name string) string { return name[:strings.LastIndex(name, ".")] }
	parents := map[string]bool{}
	for name, was := range released {
		parents[parent(name)] = true
		switch now, ok := current[name]; {
		case !ok:
			broken = append(broken, name+" was removed")
		case now.kind != was.kind:
			broken = append(broken, name+" was retyped")
		case now.mode != was.mode && now.mode != "optional":
			broken = append(broken, name+" became "+now.mode)
		}
	}
	for name, now := range current {
		if _, ok := released[name]; !ok && now.mode == "required" && parents[parent(name)] {
			broken = append(broken, name+" is new and required")
		}
	}
	slices.Sort(broken)
	return broken
}

func TestSchemaKeepsWhatWasReleased(t *testing.T) {
	t.Parallel()
	file := filepath.Join(compatibilityDir, "schema.txt")
	raw, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	released, current := map[string]promise{}, currentPromises(t)
	for line := range strings.Lines(string(raw)) {
		fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
		released[fields[0]] = promise{fields[1], fields[2]}
	}

	switch broken := brokenPromises(released, current); {
	case len(broken) > 0:
		t.Errorf("released configurations would break:\n%s", strings.Join(broken, "\n"))
	case *update:
		var snapshot strings.Builder
		for _, name := range slices.Sorted(maps.Keys(current)) {
			fmt.Fprintln(&snapshot, name, current[name].mode, current[name].kind)
		}
		if err := os.WriteFile(file, []byte(snapshot.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	case !maps.Equal(released, current):
		t.Error("the schema has grown: run this test with -update")
	}
}

func TestBreakingSchemaChangesAreSeen(t *testing.T) {
	t.Parallel()
	optional, required := promise{"optional", "string"}, promise{"required", "string"}
	got := brokenPromises(
		map[string]promise{"r.gone": optional, "r.typed": optional, "r.needed": optional, "r.fixed": optional, "r.eased": required},
		map[string]promise{
			"r.typed": {"optional", "number"}, "r.needed": required, "r.fixed": {"computed", "string"}, "r.eased": optional,
			"r.new": required, "r.extra": optional, "other.new": required,
		})
	want := []string{"r.fixed became computed", "r.gone was removed", "r.needed became required", "r.new is new and required", "r.typed was retyped"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestReleasedStateOpensWithAnEmptyPlan(t *testing.T) {
	t.Parallel()
	states, _ := filepath.Glob(filepath.Join(compatibilityDir, "*", "state.json"))
	var seen string
	for _, file := range states {
		s := newServer(t)
		w := pluginWorkspace(t, s.environment()...)
		if err := os.CopyFS(w.dir, os.DirFS(filepath.Dir(file))); err != nil {
			t.Fatal(err)
		}
		w.apply().succeeds() // gives the mock what the stored state describes

		stored := w.read("state.json")
		seen += stored
		w.file("terraform.tfstate", stored)
		s.ResetRequests()
		w.plan().isEmpty()
		w.apply("-refresh=false").succeeds().says("0 added, 0 changed, 0 destroyed")
		s.wantNoWrites()

		opened := stateAttributes(t, w.read("terraform.tfstate"))
		for name, want := range stateAttributes(t, stored) {
			if opened[name] != want {
				t.Errorf("%s: %s was %s, and is now %s", file, name, want, opened[name])
			}
		}
	}

	for name := range currentPromises(t) {
		if parts := strings.Split(name, "."); parts[0] == "resource" && !strings.Contains(seen, `"type": "`+parts[1]+`"`) {
			t.Fatalf("no stored state has a %s", parts[1])
		}
	}
}

func stateAttributes(t *testing.T, text string) map[string]string {
	t.Helper()
	var state struct {
		Resources []struct {
			Type, Name string
			Instances  []struct{ Attributes map[string]json.RawMessage }
		}
	}
	if err := json.Unmarshal([]byte(text), &state); err != nil {
		t.Fatal(err)
	}
	attributes := map[string]string{}
	for _, resource := range state.Resources {
		for i, instance := range resource.Instances {
			for name, value := range instance.Attributes {
				var compact bytes.Buffer // not every CLI indents its state
				if err := json.Compact(&compact, value); err != nil {
					t.Fatal(err)
				}
				attributes[fmt.Sprintf("%s.%s[%d].%s", resource.Type, resource.Name, i, name)] = compact.String()
			}
		}
	}
	return attributes
}
