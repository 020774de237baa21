package mockserver

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
)

// node is a JSON value. Answers are built from nodes rather than structs so
// that the variations of shape are applied in one place, to every document.
type node interface {
	appendTo(b []byte, v *Variations) []byte
}

type (
	text   string
	number int
	array  []node
	object []member
)

type member struct {
	name  string
	value node
}

// document answers with n, under the key root if the server wraps its documents.
func (s *Server) document(root string, n node) response {
	if s.vary.RootKey {
		n = object{{root, n}}
	}
	return respond(http.StatusOK, mediaJSON, n.appendTo(nil, &s.vary))
}

func texts(values []string) array {
	a := make(array, len(values))
	for i, value := range values {
		a[i] = text(value)
	}
	return a
}

func (t text) appendTo(b []byte, v *Variations) []byte {
	if v.LooseJSON && (t == "true" || t == "false" || isInteger(string(t))) {
		return append(b, t...)
	}
	return appendQuoted(b, string(t))
}

func (n number) appendTo(b []byte, _ *Variations) []byte {
	return strconv.AppendInt(b, int64(n), 10)
}

func (a array) appendTo(b []byte, v *Variations) []byte {
	if len(a) == 0 {
		return append(b, emptyArrays[v.Empty]...)
	}
	if len(a) == 1 && v.LooseJSON {
		return a[0].appendTo(b, v)
	}
	b = append(b, '[')
	for i, element := range a {
		if i > 0 {
			b = append(b, ',')
		}
		b = element.appendTo(b, v)
	}
	return append(b, ']')
}

var emptyArrays = map[EmptyStyle]string{EmptyArray: `[]`, EmptyAbsent: `{}`, EmptyNull: `null`, EmptyString: `""`}

func (o object) appendTo(b []byte, v *Variations) []byte {
	b = append(b, '{')
	start := len(b)
	for _, m := range o {
		if a, ok := m.value.(array); ok && len(a) == 0 && v.Empty == EmptyAbsent {
			continue
		}
		if len(b) > start {
			b = append(b, ',')
		}
		b = append(appendQuoted(b, m.name), ':')
		b = m.value.appendTo(b, v)
	}
	return append(b, '}')
}

// with adds a text member, unless it is blank.
func (o object) with(name, value string) object {
	if value == "" {
		return o
	}
	return append(o, member{name, text(value)})
}

// isInteger reports whether s is digits that JSON allows without quotes.
func isInteger(s string) bool {
	return s != "" && strings.Trim(s, "0123456789") == "" && (s == "0" || s[0] != '0')
}

func appendQuoted(b []byte, s string) []byte {
	// Nearly every string needs no escape, and a list may hold 100,000 rows.
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(b, '"'), s...), '"')
	}
	quoted, _ := json.Marshal(s) // a string always marshals
	return append(b, quoted...)
}

// bareIfOne is for the arrays that the guide itself shows bare.
func (a array) bareIfOne() node {
	if len(a) == 1 {
		return a[0]
	}
	return a
}
