package manifest

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/textfile"
)

// Parse reads the file, in any encoding that an editor saves it in. The error names
// every mistake, one to a line.
//
// A field's name decides how its value is read, and never the value's looks: YAML
// would take NO for false, 007 for 7 and 2026-01-01 for a time.
func Parse(raw []byte) (*Manifest, error) {
	root, err := parseYAML(raw)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", File, err)
	}
	p := parser{mappings: map[*yaml.Node][]pair{}}
	top := p.pairs(root, `the file must hold "version:" and "lists:"`)

	// The version comes first, as a newer format may have fields that we lack.
	index := slices.IndexFunc(top, func(field pair) bool { return field.name == "version" })
	if index < 0 {
		return nil, fmt.Errorf(`%s lacks the line "version: %d": add that, or get the file back from Git`, File, version)
	}
	switch given, _ := wholeNumber(top[index].value); {
	case given > version:
		return nil, fmt.Errorf("%s has the format of version %d, and this release knows only version %d: install a newer provider and command", File, given, version)
	case given < 1:
		p.mistake(top[index].key, `write "version: %d"`, version)
	}

	m := &Manifest{Lists: map[string]Entry{}, raw: raw}
	for _, field := range top {
		switch field.name {
		case "version":
		case "lists":
			for _, list := range p.pairs(field.value, `under "lists:", write each list's name with a colon after it, and no dash before it`) {
				m.Lists[list.name] = p.entry(list)
				if list.key.Style == 0 {
					m.Unquoted = append(m.Unquoted, list.name)
				}
			}
		default:
			p.mistake(field.key, `%q is neither "version" nor "lists". Correct it, or, if it is a list, indent it so that it stands under "lists:"`, field.name)
		}
	}
	if len(p.mistakes) > 0 {
		return nil, errors.Join(p.mistakes...)
	}
	return m, nil
}

func parseYAML(raw []byte) (*yaml.Node, error) {
	text, err := textfile.Decode(raw)
	if err == nil {
		err = textfile.CheckGitLeftovers(text)
	}
	if err != nil {
		return nil, err
	}
	var doc, second yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
		return &doc, nil
	} else if err != nil {
		advice := "Mend the file, indenting with spaces and putting text in double quotes"
		if strings.Contains(text, `\`) {
			advice += `. Within those, write \\ for a backslash`
		}
		if strings.Contains(text, "\u00a0") {
			advice += ". It has a no-break space, as pasted text may: type a plain one instead"
		}
		return nil, fmt.Errorf("%s. %s", strings.TrimPrefix(err.Error(), "yaml: "), advice)
	}
	if !errors.Is(decoder.Decode(&second), io.EOF) {
		return nil, errors.New(`a line "---" starts a second document, which would not be read: delete that line`)
	}
	return doc.Content[0], nil
}

type parser struct {
	mistakes []error
	// mappings holds those that have been read, so that an alias costs nothing and cannot loop.
	mappings map[*yaml.Node][]pair
}

// pair has its name in the form that Terraform gives all text, and a value that is no alias.
type pair struct {
	name       string
	key, value *yaml.Node
}

func (p *parser) mistake(at *yaml.Node, format string, args ...any) {
	p.mistakes = append(p.mistakes, fmt.Errorf("%s, line %d: %s", File, at.Line, fmt.Sprintf(format, args...)))
}

// pairs returns a mapping's own pairs, and then those that "<<" adds to them.
func (p *parser) pairs(node *yaml.Node, advice string) []pair {
	node = dereferenced(node)
	if pairs, isRead := p.mappings[node]; isRead || isNull(node) {
		return pairs
	}
	p.mappings[node] = nil
	if node.Kind != yaml.MappingNode {
		p.mistake(node, "%s", advice)
		return nil
	}

	var pairs, merged []pair
	lines := map[string]int{}
	for nodes := range slices.Chunk(node.Content, 2) {
		key := dereferenced(nodes[0])
		next := pair{norm.NFC.String(key.Value), nodes[0], dereferenced(nodes[1])}
		switch first, isDouble := lines[next.name]; {
		case key.Kind != yaml.ScalarNode:
			p.mistake(next.key, "put this name in double quotes")
		case key.Tag == "!!merge" && next.value.Kind == yaml.SequenceNode:
			for _, source := range next.value.Content {
				merged = append(merged, p.pairs(source, advice)...)
			}
		case key.Tag == "!!merge":
			merged = append(merged, p.pairs(next.value, advice)...)
		case isDouble:
			p.mistake(next.key, "%q is there twice, on lines %d and %d. Join the two, or delete one", next.name, first, next.key.Line)
		default:
			pairs, lines[next.name] = append(pairs, next), next.key.Line
		}
	}
	for _, next := range merged {
		if _, isGiven := lines[next.name]; !isGiven {
			pairs, lines[next.name] = append(pairs, next), next.key.Line
		}
	}
	p.mappings[node] = pairs
	return pairs
}

func (p *parser) entry(list pair) (entry Entry) {
	if err := series.CheckListName(list.name); err != nil {
		p.mistake(list.key, "%v", err)
	}
	for _, field := range p.pairs(list.value, fmt.Sprintf(`write each field of the list %q on a line of its own, indented, as in "rows: none"`, list.name)) {
		if !slices.Contains(fieldNames, field.name) {
			p.mistake(field.key, "the list %q has the unknown field %q. The fields are %s", list.name, field.name, strings.Join(fieldNames, ", "))
		} else if wanted := entry.read(field.name, field.value); wanted != "" {
			p.mistake(field.key, "the %s of the list %q must be %s", field.name, list.name, wanted)
		}
	}
	return entry
}

var fieldNames = []string{
	"description", "format", "delimiter", "header", "date_format", "number_format",
	"imported", "rows", "file", "tab", "max_removed_rows", "deletion_protection",
}

// read sets a field, or says what its value must be.
func (e *Entry) read(field string, value *yaml.Node) (wanted string) {
	var ok bool
	text := value.Value
	switch field {
	case "imported":
		e.Imported, ok = truth(value)
		wanted = "true or false"
	case "header":
		// Left blank, it follows the server.
		if ok = isNull(value); !ok {
			e.Header = new(bool)
			*e.Header, ok = truth(value)
		}
		wanted = "true or false"
	case "deletion_protection":
		e.DeletionProtection = new(bool)
		*e.DeletionProtection, ok = truth(value)
		wanted = "true or false"
	case "max_removed_rows":
		if e.Unlimited, ok = isNull(value), true; !e.Unlimited {
			e.MaxRemovedRows = new(int)
			*e.MaxRemovedRows, ok = wholeNumber(value)
		}
		wanted = "a whole number, such as 5"
	case "rows":
		e.Rows = RowSource(text)
		ok, wanted = slices.Contains([]RowSource{RowsInSheet, NoRows, RowsUnmanaged}, e.Rows), "sheet, none or unmanaged"
	case "file":
		e.File = text
		ok, wanted = isText(value) && filepath.IsLocal(text) && !strings.Contains(text, `\`), "the name of a file within "+Folder+"/, in double quotes"
	case "tab":
		e.Tab = text
		ok, wanted = isText(value), inQuotes
	default:
		*e.texts()[SettingOf(field)] = &text
		ok, wanted = isText(value), inQuotes
	}
	if ok {
		return ""
	}
	return wanted
}

const inQuotes = `text in double quotes, as "#" otherwise starts a comment`

func dereferenced(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isNull(node *yaml.Node) bool { return node.ShortTag() == "!!null" }

func isText(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && !isNull(node) }

func truth(node *yaml.Node) (value, ok bool) {
	word := strings.ToLower(node.Value)
	value = slices.Contains([]string{"true", "yes", "y", "on"}, word)
	return value, value || slices.Contains([]string{"false", "no", "n", "off"}, word)
}

// wholeNumber takes 010 for ten, where YAML would take it for eight.
func wholeNumber(node *yaml.Node) (int, bool) {
	number, err := strconv.ParseFloat(node.Value, 64)
	if err != nil || number < 0 || number != math.Trunc(number) {
		return 0, false
	}
	return int(min(number, math.MaxInt32)), true
}
