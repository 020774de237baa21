package tfplan

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// module is the configuration of a module, as far as references go.
type module struct {
	Resources []struct {
		Address     string `json:"address"`
		Provider    string `json:"provider_config_key"`
		Expressions struct {
			// List is raw, as another provider's "list" may be a block.
			List json.RawMessage `json:"list"`
		} `json:"expressions"`
	} `json:"resources"`
	Variables map[string]struct{ Sensitive bool } `json:"variables"`
	Calls     map[string]*moduleCall              `json:"module_calls"`
}

type moduleCall struct {
	Expressions map[string]json.RawMessage `json:"expressions"`
	Module      module                     `json:"module"`
}

// listNames finds the list of a row that refers to the id of a list which is
// still to be created. The plan has that id as unknown, but the name beside it.
type listNames struct {
	root    *module
	created []*resource
}

func newListNames(root *module, resources []*resource) listNames {
	names := listNames{root: root}
	for _, r := range resources {
		if r.Type == listType && (r.action == Create || r.action == Replace) {
			names.created = append(names.created, r)
		}
	}
	return names
}

// moduleStep matches one step of a module's address, with its name.
var moduleStep = regexp.MustCompile(`module\.([^.\[]+)(?:\[(?:"(?:[^"\\]|\\.)*"|\d+)\])?`)

// of returns the name of a row's list, or nothing if that cannot be told.
func (n listNames) of(row *resource) string {
	candidates := n.referredTo(row)
	if len(candidates) == 1 {
		return candidates[0].wanted.Name
	}
	if len(candidates) == 0 {
		candidates = n.created
	}
	old := row.existing()
	if old != nil && slices.ContainsFunc(candidates, func(list *resource) bool { return list.wanted.Name == old.List }) {
		return old.List
	}
	return ""
}

// referredTo follows a row's list attribute up through the variables of its modules.
func (n listNames) referredTo(row *resource) []*resource {
	current, prefixes := n.root, []string{""}
	var calls []*moduleCall
	for _, step := range moduleStep.FindAllStringSubmatch(row.ModuleAddress, -1) {
		call := current.Calls[step[1]]
		if call == nil {
			return nil
		}
		current, calls, prefixes = &call.Module, append(calls, call), append(prefixes, prefixes[len(calls)]+step[0]+".")
	}

	var expression json.RawMessage
	for _, configured := range current.Resources {
		if configured.Address == rowType+"."+row.Name {
			expression = configured.Expressions.List
		}
	}
	for depth := len(calls); ; depth-- {
		reference := firstReference(expression)
		variable, isVariable := strings.CutPrefix(reference, "var.")
		if isVariable && depth > 0 {
			expression = calls[depth-1].Expressions[variable]
			continue
		}
		target := prefixes[depth] + strings.TrimSuffix(reference, ".id")
		return slices.DeleteFunc(slices.Clone(n.created), func(list *resource) bool {
			return list.Address != target && !strings.HasPrefix(list.Address, target+"[")
		})
	}
}

// firstReference returns the most exact of an expression's references.
func firstReference(expression json.RawMessage) string {
	var decoded struct {
		References []string `json:"references"`
	}
	if json.Unmarshal(expression, &decoded) != nil || len(decoded.References) == 0 {
		return ""
	}
	return decoded.References[0]
}
