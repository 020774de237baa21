package repository

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclparse"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"
)

// terraformCode is what can be told from a repository's .tf files without running Terraform.
type terraformCode struct {
	// lists holds, by name, the file that declares a list or rows of it.
	lists map[string]string
	// unread holds the files with a list whose name could not be worked out, or with
	// a module from elsewhere, which may have lists.
	unread []string

	Code
}

// Code says which of the parts that init writes a configuration has, in whatever file.
type Code struct {
	// NamesProvider also holds for a required_providers block that lacks ours.
	NamesProvider, RequiresProvider bool
	HasProtectionVariable           bool
	ReadsSheets, ReadsManifest      bool
	// UsesYAMLDecode marks the lists.tf of the release before decode_lists.
	UsesYAMLDecode bool
}

// UsesDecodeLists reports whether the configuration reads its lists as this release does.
func (c Code) UsesDecodeLists() bool { return c.ReadsManifest && !c.UsesYAMLDecode }

// SheetsResource is the address of the resource that makes a list of each sheet.
const SheetsResource = listResource + ".desk"

func (c terraformCode) hasOldLayout() bool { return c.ReadsSheets && !c.ReadsManifest }

const listResource = "marketplace_publisher_list"

// nameAttributes says which attribute of a resource names a list.
var nameAttributes = map[string]string{listResource: "name", "marketplace_list_row": "list"}

var (
	decodesManifest  = regexp.MustCompile(`yamldecode\(.*lists\.yaml"`)
	namesProvider    = regexp.MustCompile(`(?m)^\s*(provider\s+"marketplace"|required_providers\b)`)
	requiresProvider = regexp.MustCompile(`source"?\s*[=:]\s*"\w[^"]*/marketplace"`)
)

var moduleSchema = &hcl.BodySchema{Blocks: []hcl.BlockHeaderSchema{
	{Type: "resource", LabelNames: []string{"type", "name"}},
	{Type: "variable", LabelNames: []string{"name"}},
	{Type: "module", LabelNames: []string{"name"}},
	{Type: "locals"},
}}

func readTerraformCode(dir string) (terraformCode, error) {
	code := terraformCode{lists: map[string]string{}}
	// The root module, and then the modules in folders that it calls.
	for modules, i := []string{"."}, 0; i < len(modules); i++ {
		blocks, err := code.parseModule(dir, modules[i])
		if err != nil {
			return code, err
		}
		scope := scopeOf(blocks, i == 0)
		for _, block := range blocks.OfType("resource") {
			code.addResource(block, scope)
		}
		for _, block := range blocks.OfType("variable") {
			code.HasProtectionVariable = code.HasProtectionVariable || i == 0 && block.Labels[0] == "deletion_protection"
		}
		for _, block := range blocks.OfType("module") {
			source, _ := textOf(attributeOf(block, "source"), nil)
			if !strings.HasPrefix(source, ".") {
				code.unread = append(code.unread, block.DefRange.Filename)
			} else if folder := filepath.Join(modules[i], source); !slices.Contains(modules, folder) {
				modules = append(modules, folder)
			}
		}
	}
	slices.Sort(code.unread)
	code.unread = slices.Compact(code.unread)
	return code, nil
}

func (c *terraformCode) parseModule(dir, module string) (blocks hcl.Blocks, err error) {
	names, err := fileNames(filepath.Join(dir, module))
	if err != nil {
		return nil, err
	}
	parser := hclparse.NewParser()
	for _, name := range names {
		if !isTerraformFile(name) {
			continue
		}
		name = filepath.Join(module, name)
		text, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		parse := parser.ParseHCL
		if strings.HasSuffix(name, ".json") {
			parse = parser.ParseJSON
		}
		file, problems := parse(text, filepath.ToSlash(name))
		if problems.HasErrors() {
			return nil, fmt.Errorf("cannot tell which lists the repository has, as Terraform's code has a mistake: %w", problems)
		}
		content, _, _ := file.Body.PartialContent(moduleSchema)
		blocks = append(blocks, content.Blocks...)
		c.ReadsSheets = c.ReadsSheets || bytes.Contains(text, []byte("fileset(")) && bytes.Contains(text, []byte("decode_rows("))
		c.ReadsManifest = c.ReadsManifest || bytes.Contains(text, []byte(ManifestFile+`"`))
		c.UsesYAMLDecode = c.UsesYAMLDecode || decodesManifest.Match(text)
		c.NamesProvider = c.NamesProvider || module == "." && namesProvider.Match(text)
		c.RequiresProvider = c.RequiresProvider || module == "." && requiresProvider.Match(text)
	}
	return blocks, nil
}

func isTerraformFile(name string) bool {
	extension := filepath.Ext(strings.TrimSuffix(name, ".json"))
	return (extension == ".tf" || extension == ".tofu") && name[0] != '.'
}

func (c *terraformCode) addResource(block *hcl.Block, scope *hcl.EvalContext) {
	nameAttribute, namesAList := nameAttributes[block.Labels[0]]
	if !namesAList || strings.Join(block.Labels, ".") == SheetsResource && c.ReadsSheets && attributeOf(block, "for_each") != nil {
		return
	}
	name := attributeOf(block, nameAttribute)
	if name == nil || slices.ContainsFunc(name.Variables(), func(v hcl.Traversal) bool { return v.RootName() == listResource }) {
		return
	}
	for _, instance := range instancesOf(block, scope) {
		if list, ok := textOf(name, instance); ok {
			c.lists[list] = block.DefRange.Filename
		} else {
			c.unread = append(c.unread, block.DefRange.Filename)
		}
	}
}

// instancesOf returns a scope for each instance, or the module's where they cannot be told.
func instancesOf(block *hcl.Block, module *hcl.EvalContext) (scopes []*hcl.EvalContext) {
	collection, ok := valueOf(attributeOf(block, "for_each"), module)
	if !ok || !collection.CanIterateElements() {
		return []*hcl.EvalContext{module}
	}
	for key, value := range collection.Elements() {
		scope := module.NewChild()
		scope.Variables = map[string]cty.Value{"each": cty.ObjectVal(map[string]cty.Value{"key": key, "value": value})}
		scopes = append(scopes, scope)
	}
	return scopes
}

// scopeOf holds the locals that are constant and, in the root module, the variables' defaults.
func scopeOf(blocks hcl.Blocks, isRoot bool) *hcl.EvalContext {
	variables, locals := map[string]cty.Value{}, map[string]cty.Value{}
	for _, block := range blocks.OfType("variable") {
		if value, ok := valueOf(attributeOf(block, "default"), nil); ok && isRoot {
			variables[block.Labels[0]] = value
		}
	}
	scope := &hcl.EvalContext{
		Variables: map[string]cty.Value{"var": cty.ObjectVal(variables)},
		Functions: map[string]function.Function{"toset": stdlib.MakeToFunc(cty.Set(cty.DynamicPseudoType))},
	}
	for _, block := range blocks.OfType("locals") {
		attributes, _ := block.Body.JustAttributes()
		for name, attribute := range attributes {
			if value, ok := valueOf(attribute.Expr, scope); ok {
				locals[name] = value
			}
		}
	}
	scope.Variables["local"] = cty.ObjectVal(locals)
	return scope
}

func attributeOf(block *hcl.Block, name string) hcl.Expression {
	content, _, _ := block.Body.PartialContent(&hcl.BodySchema{Attributes: []hcl.AttributeSchema{{Name: name}}})
	if attribute := content.Attributes[name]; attribute != nil {
		return attribute.Expr
	}
	return nil
}

func valueOf(expression hcl.Expression, scope *hcl.EvalContext) (cty.Value, bool) {
	if expression == nil {
		return cty.NilVal, false
	}
	value, problems := expression.Value(scope)
	return value, !problems.HasErrors() && value.IsWhollyKnown() && !value.IsNull()
}

func textOf(expression hcl.Expression, scope *hcl.EvalContext) (string, bool) {
	if value, ok := valueOf(expression, scope); ok && value.Type() == cty.String {
		return value.AsString(), true
	}
	return "", false
}
