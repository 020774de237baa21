package mpclient

import (
	"encoding/base64"
	"html"
	"net/url"
	"strconv"
	"strings"
	"unicode"
)

const maxMessageLength = 300

// secrets holds the forms in which a server might echo the password.
type secrets []string

func newSecrets(username, password string) secrets {
	if password == "" {
		return nil
	}
	quoted := strconv.Quote(password)
	return secrets{
		base64.RawStdEncoding.EncodeToString([]byte(username + ":" + password)),
		base64.RawStdEncoding.EncodeToString([]byte(password)),
		html.EscapeString(password),
		url.QueryEscape(password),
		escape(password),
		quoted[1 : len(quoted)-1],
		password,
	}
}

func (s secrets) mask(text string) string {
	for _, secret := range s {
		text = strings.ReplaceAll(text, secret, redacted)
	}
	return text
}

// plain makes a server's text fit to show: masked, on one line, printable and
// bounded. It masks before it cuts, so that no half of a secret is left.
func (s secrets) plain(text string) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(s.mask(text), " "), func(r rune) bool {
		return unicode.IsSpace(r) || !unicode.IsPrint(r)
	})
	line := []rune(strings.Join(words, " "))
	if len(line) > maxMessageLength {
		return string(line[:maxMessageLength]) + "…"
	}
	return string(line)
}
