package lenient

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Value is a piece of a JSON answer. All tolerance of shapes lives here: an
// array of one may be bare, an empty one absent, null or "", a string may come
// unquoted, and a document may sit under a root key.
type Value struct{ raw any }

// ParseJSON takes an empty body as null.
func ParseJSON(body []byte) (Value, error) {
	var v Value
	decoder := json.NewDecoder(bytes.NewReader(TrimMark(body)))
	decoder.UseNumber() // digits stay exactly as served
	if err := decoder.Decode(&v.raw); err != nil && !errors.Is(err, io.EOF) {
		return Value{}, errors.New("it is not valid JSON")
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return Value{}, errors.New("it has text after its JSON")
	}
	return v, nil
}

// IsObject reports whether v is an object.
func (v Value) IsObject() bool {
	_, ok := v.raw.(map[string]any)
	return ok
}

// IsArray reports whether v is an array.
func (v Value) IsArray() bool {
	_, ok := v.raw.([]any)
	return ok
}

// IsNull reports whether v is null or absent.
func (v Value) IsNull() bool { return v.raw == nil }

// IsEmpty reports whether v holds nothing.
func (v Value) IsEmpty() bool {
	switch raw := v.raw.(type) {
	case map[string]any:
		return len(raw) == 0
	case []any:
		return len(raw) == 0
	}
	return v.Text() == ""
}

// Field is null when v is no object or lacks the name.
func (v Value) Field(name string) Value {
	object, _ := v.raw.(map[string]any)
	return Value{object[name]}
}

// Has reports whether v is an object with one of the names.
func (v Value) Has(names ...string) bool {
	object, _ := v.raw.(map[string]any)
	return slices.ContainsFunc(names, func(name string) bool {
		_, ok := object[name]
		return ok
	})
}

// Names returns an object's field names, sorted.
func (v Value) Names() []string {
	object, _ := v.raw.(map[string]any)
	return slices.Sorted(maps.Keys(object))
}

// Fields yields an object's fields in no order.
func (v Value) Fields(yield func(name string, field Value) bool) {
	object, _ := v.raw.(map[string]any)
	for name, raw := range object {
		if !yield(name, Value{raw}) {
			return
		}
	}
}

// Text returns a scalar as it was served, and "" for anything else.
func (v Value) Text() string {
	switch raw := v.raw.(type) {
	case string:
		return raw
	case json.Number:
		return raw.String()
	case bool:
		return strconv.FormatBool(raw)
	}
	return ""
}

// Items reads v as an array.
func (v Value) Items() []Value {
	if v.IsEmpty() {
		return nil
	}
	array, ok := v.raw.([]any)
	if !ok {
		return []Value{v}
	}
	items := make([]Value, len(array))
	for i, raw := range array {
		items[i] = Value{raw}
	}
	return items
}

// Unwrap takes off root keys: lone fields that are none of the document's own
// and hold no scalar.
func (v Value) Unwrap(own ...string) Value {
	for {
		names := v.Names()
		if len(names) != 1 || v.Has(own...) || v.Field(names[0]).Text() != "" {
			return v
		}
		v = v.Field(names[0])
	}
}

// Objects reads a document that is an array of objects, each with one of the
// given fields if any are given. ok is false when it is something else.
func (v Value) Objects(own ...string) (objects []Value, ok bool) {
	objects = v.Unwrap(own...).Items()
	return objects, !slices.ContainsFunc(objects, func(item Value) bool {
		return !item.IsObject() || len(own) > 0 && !item.Has(own...)
	})
}

// Leaves returns every scalar in v, in a stable order.
func (v Value) Leaves() []string {
	var leaves []string
	switch {
	case v.IsObject():
		for _, name := range v.Names() {
			leaves = append(leaves, v.Field(name).Leaves()...)
		}
	case v.IsArray():
		for _, item := range v.Items() {
			leaves = append(leaves, item.Leaves()...)
		}
	case !v.IsEmpty():
		leaves = []string{v.Text()}
	}
	return leaves
}

// Record returns an object's fields as text, with what is nested as JSON.
func (v Value) Record() map[string]string {
	record := map[string]string{}
	for _, name := range v.Names() {
		field := v.Field(name)
		record[name] = field.Text()
		if field.IsObject() || field.IsArray() {
			record[name] = string(field.Encode())
		}
	}
	return record
}

// With returns a copy of an object in which the fields are set.
func (v Value) With(fields map[string]string) Value {
	for name, text := range fields {
		v = v.WithField(name, Value{text})
	}
	return v
}

// WithField returns a copy of an object in which one field is set.
func (v Value) WithField(name string, field Value) Value {
	object := map[string]any{}
	if old, ok := v.raw.(map[string]any); ok {
		maps.Copy(object, old)
	}
	object[name] = field.raw
	return Value{object}
}

// ArrayOf returns the items as an array.
func ArrayOf(items []Value) Value {
	array := make([]any, len(items))
	for i, item := range items {
		array[i] = item.raw
	}
	return Value{array}
}

// Encode returns v as JSON, with its fields sorted.
func (v Value) Encode() []byte { return EncodeJSON(v.raw) }

// EncodeJSON leaves <, > and & as they are. It is for values that came from
// JSON or are made of strings, which always encode.
func EncodeJSON[T any](v T) []byte {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		panic(err)
	}
	return []byte(strings.TrimSuffix(out.String(), "\n"))
}
