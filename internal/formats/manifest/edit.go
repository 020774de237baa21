package manifest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/text/textfile"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"
)

// With returns the manifest with the entries added or changed. Fields are never
// taken out of an entry.
func (m *Manifest) With(entries map[string]Entry) (*Manifest, error) {
	want := maps.Clone(m.Lists)
	maps.Copy(want, entries)
	return m.edit(want, func(e *editor, lists block) {
		for _, name := range slices.Sorted(maps.Keys(entries)) {
			fields := changedFields(m.Lists[name], entries[name])
			if _, exists := lists.find(name); !exists {
				e.put(lists, textNode(name), &yaml.Node{Kind: yaml.MappingNode, Content: fields})
				continue
			}
			entry := e.enter(lists, name)
			for pair := range slices.Chunk(fields, 2) {
				e.put(entry, pair[0], pair[1])
			}
		}
	})
}

// Without returns the manifest without a list's entry.
func (m *Manifest) Without(name string) (*Manifest, error) {
	want := maps.Clone(m.Lists)
	delete(want, name)
	return m.edit(want, func(e *editor, lists block) { e.remove(lists, name) })
}

// Renamed returns the manifest with a list's entry under another name.
func (m *Manifest) Renamed(name, newName string) (*Manifest, error) {
	want := maps.Clone(m.Lists)
	want[newName] = want[name]
	delete(want, name)
	return m.edit(want, func(e *editor, lists block) { e.rename(lists, name, newName) })
}

// edit changes the entries under "lists", which must then read back as want.
//
// The YAML library keeps comments, but not blank lines or indentation. So the new
// lines are spliced into the old text, and only a layout that defeats this, such
// as braces, is written out afresh.
func (m *Manifest) edit(want map[string]Entry, change func(e *editor, lists block)) (*Manifest, error) {
	file, err := textfile.Open(m.raw)
	if err != nil {
		return nil, err
	}
	var doc yaml.Node
	if err := yaml.Unmarshal([]byte(file.Text()), &doc); err != nil {
		return nil, err
	}
	e := newEditor(file.Lines)
	change(e, e.enter(block{node: doc.Content[0], end: len(e.lines)}, "lists"))

	for _, lines := range [][]textfile.Line{e.spliced(), e.encode(&doc, 0)} {
		file.Lines = lines
		raw, err := file.Bytes()
		if err != nil { // the file's encoding lacks a letter
			raw = []byte(file.Text())
		}
		if edited, err := Parse(raw); err == nil && reflect.DeepEqual(edited.Lists, want) {
			return edited, nil
		}
	}
	return nil, errors.New(File + " cannot take the change without changing another list, as when lists share an anchor: write out each list's fields in place of its alias, and run this again")
}

// changedFields returns keys and values, in turn, of what differs in the new entry.
func changedFields(old, entry Entry) []*yaml.Node {
	var fields []*yaml.Node
	before, after := reflect.ValueOf(old), reflect.ValueOf(entry)
	for i := range after.NumField() {
		if reflect.DeepEqual(before.Field(i).Interface(), after.Field(i).Interface()) {
			continue
		}
		key := after.Type().Field(i).Tag.Get("yaml")
		field := reflect.Indirect(after.Field(i))
		value := &yaml.Node{Kind: yaml.ScalarNode, Value: fmt.Sprint(field)}
		if field.Kind() == reflect.String {
			value = textNode(field.String())
		}
		fields = append(fields, textNode(key), value)
	}
	return fields
}

var (
	plainWord = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	// YAML 1.1 reads these as other types, and so does the lists.tf of earlier releases.
	reservedWord = regexp.MustCompile(`(?i)^(y|n|yes|no|on|off|true|false|null)$`)
)

// textNode quotes all but a plain word, so that text stays text in any dialect of YAML.
func textNode(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if !plainWord.MatchString(text) || reservedWord.MatchString(text) {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}

// block is a mapping, with its place in the old text.
type block struct {
	node *yaml.Node
	// end is the index of the first line that belongs to what follows.
	end int
	// indent is for the first key, if the mapping has none yet.
	indent int
}

// find returns the index of a key among the mapping's content.
func (b block) find(key string) (index int, ok bool) {
	for i := 0; i < len(b.node.Content); i += 2 {
		if norm.NFC.String(b.node.Content[i].Value) == key {
			return i, true
		}
	}
	return 0, false
}

// endOf returns the end of the pair whose key is at index. A new pair has no line.
func (b block) endOf(index int) int {
	if next := index + 2; next < len(b.node.Content) && b.node.Content[next].Line > 0 {
		return b.node.Content[next].Line - 1
	}
	return b.end
}

// editor makes each change twice: in the tree of nodes, and in the old lines.
type editor struct {
	lines   []textfile.Line
	lineEnd string
	// added holds, by the index of an old line, the lines that go before it.
	added   map[int][]textfile.Line
	dropped map[int]bool
}

func newEditor(lines []textfile.Line) *editor {
	e := &editor{lines: lines, lineEnd: cmp.Or(lines[0].End, "\n"), added: map[int][]textfile.Line{}, dropped: map[int]bool{}}
	last := &e.lines[len(e.lines)-1]
	last.End = cmp.Or(last.End, e.lineEnd)
	return e
}

// enter returns the mapping under a key, which it makes if there is none.
func (e *editor) enter(parent block, key string) block {
	index, exists := parent.find(key)
	if !exists {
		e.put(parent, textNode(key), &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null"})
		index, _ = parent.find(key)
	}
	value := parent.node.Content[index+1]
	if value.Kind != yaml.MappingNode {
		value.Kind, value.Tag, value.Value = yaml.MappingNode, "", ""
	}
	value.Style = 0 // braces would put all the lists on one line
	return block{node: value, end: parent.endOf(index), indent: parent.keyIndent() + 2}
}

func (b block) keyIndent() int {
	if len(b.node.Content) > 0 && b.node.Content[0].Line > 0 {
		return b.node.Content[0].Column - 1
	}
	return b.indent
}

// put replaces the value of a key, or adds the pair at the end of the mapping.
func (e *editor) put(b block, key, value *yaml.Node) {
	index, exists := b.find(key.Value)
	end := e.beforeComments(b.end)
	if exists {
		value.LineComment = b.node.Content[index+1].LineComment
		b.node.Content[index+1] = value
		end = e.beforeComments(b.endOf(index))
		e.drop(b.node.Content[index].Line-1, end)
	} else {
		b.node.Content = append(b.node.Content, key, value)
	}
	e.added[end] = append(e.added[end], e.encode(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{key, value}}, b.keyIndent())...)
}

// remove leaves the comments around a pair, as they may be about its neighbours too.
func (e *editor) remove(b block, key string) {
	index, exists := b.find(key)
	if !exists {
		return
	}
	start, end := b.node.Content[index].Line-1, e.beforeComments(b.endOf(index))
	isBlank := func(line int) bool { return line >= len(e.lines) || strings.TrimSpace(e.lines[line].Text) == "" }
	if start > 0 && isBlank(start-1) && isBlank(end) {
		start--
	}
	e.drop(start, end)
	b.node.Content = slices.Delete(b.node.Content, index, index+2)
}

func (e *editor) rename(b block, key, newKey string) {
	if index, exists := b.find(key); exists {
		node := b.node.Content[index]
		if node.Line <= len(e.lines) {
			line := &e.lines[node.Line-1]
			line.Text = strings.Replace(line.Text, key, strconv.Quote(newKey), 1)
		}
		node.Value, node.Tag, node.Style = newKey, "!!str", yaml.DoubleQuotedStyle
	}
}

func (e *editor) drop(start, end int) {
	for line := start; line < end; line++ {
		e.dropped[line] = true
	}
}

// beforeComments moves an end up over the comments and blank lines that lead to what follows.
func (e *editor) beforeComments(end int) int {
	for end = min(end, len(e.lines)); end > 0; end-- {
		if line := strings.TrimSpace(e.lines[end-1].Text); line != "" && line[0] != '#' {
			break
		}
	}
	return end
}

// encode gives no lines for a tree that cannot be written, which then fails to read back.
func (e *editor) encode(node *yaml.Node, indent int) (lines []textfile.Line) {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if errors.Join(encoder.Encode(node), encoder.Close()) != nil {
		return nil
	}
	for line := range strings.Lines(text.String()) {
		lines = append(lines, textfile.Line{Text: strings.Repeat(" ", indent) + strings.TrimRight(line, "\r\n"), End: e.lineEnd})
	}
	return lines
}

func (e *editor) spliced() (lines []textfile.Line) {
	for i, line := range e.lines {
		if lines = append(lines, e.added[i]...); !e.dropped[i] {
			lines = append(lines, line)
		}
	}
	return append(lines, e.added[len(e.lines)]...)
}
