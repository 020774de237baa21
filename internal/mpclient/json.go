package mpclient

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// value is a piece of a JSON answer. All tolerance of shapes lives here: an
// array of one may be bare, an empty one absent, null or "", a string may come
// unquoted, and a document may sit under a root key.
type value struct{ raw any }

// parseJSON takes an empty body as null.
func parseJSON(body []byte) (value, error) {
	var v value
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, byteOrderMark)))
	decoder.UseNumber() // digits stay exactly as served
	if err := decoder.Decode(&v.raw); err != nil && !errors.Is(err, io.EOF) {
		return value{}, errors.New("it is not valid JSON")
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return value{}, errors.New("it has text after its JSON")
	}
	return v, nil
}

// fetchJSON sends r, asking for JSON, and parses the answer.
func (c *Client) fetchJSON(ctx context.Context, r request) (value, error) {
	r.accept = mimeJSON
	body, err := c.fetchResult(ctx, r)
	if err != nil {
		return value{}, err
	}
	return r.parseResult(body)
}

// notData is the error for a successful answer that makes no sense.
func (r request) notData(why string) error {
	return r.failure(0, fmt.Errorf("%w: %s", ErrNotData, why))
}

func (v value) isObject() bool {
	_, ok := v.raw.(map[string]any)
	return ok
}

func (v value) isArray() bool {
	_, ok := v.raw.([]any)
	return ok
}

func (v value) isNull() bool { return v.raw == nil }

func (v value) isEmpty() bool {
	switch raw := v.raw.(type) {
	case map[string]any:
		return len(raw) == 0
	case []any:
		return len(raw) == 0
	}
	return v.text() == ""
}

// field is null when v is no object or lacks the name.
func (v value) field(name string) value {
	object, _ := v.raw.(map[string]any)
	return value{object[name]}
}

// has reports whether v is an object with one of the names.
func (v value) has(names ...string) bool {
	object, _ := v.raw.(map[string]any)
	return slices.ContainsFunc(names, func(name string) bool {
		_, ok := object[name]
		return ok
	})
}

// names returns an object's field names, sorted.
func (v value) names() []string {
	object, _ := v.raw.(map[string]any)
	return slices.Sorted(maps.Keys(object))
}

// text returns a scalar as it was served, and "" for anything else.
func (v value) text() string {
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

// items reads v as an array.
func (v value) items() []value {
	if v.isEmpty() {
		return nil
	}
	array, ok := v.raw.([]any)
	if !ok {
		return []value{v}
	}
	items := make([]value, len(array))
	for i, raw := range array {
		items[i] = value{raw}
	}
	return items
}

// unwrap takes off root keys: lone fields that are none of the document's own
// and hold no scalar.
func (v value) unwrap(own ...string) value {
	for {
		names := v.names()
		if len(names) != 1 || v.has(own...) || v.field(names[0]).text() != "" {
			return v
		}
		v = v.field(names[0])
	}
}

// objects reads a document that is an array of objects, each with one of the
// given fields if any are given. ok is false when it is something else.
func (v value) objects(own ...string) (objects []value, ok bool) {
	objects = v.unwrap(own...).items()
	return objects, !slices.ContainsFunc(objects, func(item value) bool {
		return !item.isObject() || len(own) > 0 && !item.has(own...)
	})
}

// leaves returns every scalar in v, in a stable order.
func (v value) leaves() []string {
	var leaves []string
	switch {
	case v.isObject():
		for _, name := range v.names() {
			leaves = append(leaves, v.field(name).leaves()...)
		}
	case v.isArray():
		for _, item := range v.items() {
			leaves = append(leaves, item.leaves()...)
		}
	case !v.isEmpty():
		leaves = []string{v.text()}
	}
	return leaves
}

// record returns an object's fields as text, with what is nested as JSON.
func (v value) record() map[string]string {
	record := map[string]string{}
	for _, name := range v.names() {
		field := v.field(name)
		record[name] = field.text()
		if field.isObject() || field.isArray() {
			record[name] = string(field.encode())
		}
	}
	return record
}

// with returns a copy of an object in which the fields are set.
func (v value) with(fields map[string]string) value {
	for name, text := range fields {
		v = v.withField(name, value{text})
	}
	return v
}

func (v value) withField(name string, field value) value {
	object := map[string]any{}
	if old, ok := v.raw.(map[string]any); ok {
		maps.Copy(object, old)
	}
	object[name] = field.raw
	return value{object}
}

func arrayOf(items []value) value {
	array := make([]any, len(items))
	for i, item := range items {
		array[i] = item.raw
	}
	return value{array}
}

func (v value) encode() []byte { return encodeJSON(v.raw) }

// encodeJSON leaves <, > and & as they are. It is for values that came from
// JSON or are made of strings, which always encode.
func encodeJSON[T any](v T) []byte {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		panic(err)
	}
	return []byte(strings.TrimSuffix(out.String(), "\n"))
}
