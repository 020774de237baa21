package transport

import (
	"bytes"
	"encoding/base64"
	"html"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	maxMessageLength = 300
	redacted         = "***"
	// minDistinctive is the length from which a password is unlikely to occur in
	// data by chance. Masking a shorter one would corrupt prices and names.
	minDistinctive = 8
)

// Secrets holds the forms in which a server might echo the password.
type Secrets []string

func newSecrets(username, password string) Secrets {
	if password == "" {
		return nil
	}
	quoted := strconv.Quote(password)
	return Secrets{
		base64.RawStdEncoding.EncodeToString([]byte(username + ":" + password)),
		base64.RawStdEncoding.EncodeToString([]byte(password)),
		html.EscapeString(password),
		url.QueryEscape(password),
		Escape(password),
		quoted[1 : len(quoted)-1],
		password,
	}
}

// Distinctive returns the forms that can be told from data.
func (s Secrets) Distinctive() Secrets {
	return slices.DeleteFunc(slices.Clone(s), func(secret string) bool { return len(secret) < minDistinctive })
}

// In reports whether data holds one of the forms.
func (s Secrets) In(data []byte) bool {
	return slices.ContainsFunc(s, func(secret string) bool { return bytes.Contains(data, []byte(secret)) })
}

// MaskBytes is Mask for an answer, which it copies only if it must.
func (s Secrets) MaskBytes(data []byte) []byte {
	if s.In(data) {
		return []byte(s.Mask(string(data)))
	}
	return data
}

// Mask puts *** in the place of each form.
func (s Secrets) Mask(text string) string {
	for _, secret := range s {
		text = strings.ReplaceAll(text, secret, redacted)
	}
	return text
}

// Plain makes a server's text fit to show: masked, on one line, printable and
// bounded. It masks before it cuts, so that no half of a secret is left.
func (s Secrets) Plain(text string) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(s.Mask(text), " "), func(r rune) bool {
		return unicode.IsSpace(r) || !unicode.IsPrint(r)
	})
	line := []rune(strings.Join(words, " "))
	if len(line) > maxMessageLength {
		return string(line[:maxMessageLength]) + "…"
	}
	return string(line)
}
