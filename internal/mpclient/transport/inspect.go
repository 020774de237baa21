package transport

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"

	"golang.org/x/net/html"
)

// SniffLength is as much of a body as is looked at to tell data from an error.
const SniffLength = 8 << 10

var (
	webPage  = regexp.MustCompile(`(?is)^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)\b`)
	errorXML = regexp.MustCompile(`(?i)^\s*(<\?xml[^>]*>\s*)?<[\w:.-]*(error|exception|fault)`)
	// proseXML is a flat document that leads up to a message, whatever its root.
	proseXML = regexp.MustCompile(`(?i)^\s*(<\?xml[^>]*>\s*)?<\w[^>]*>\s*(<\w+>[^<]*</\w+>\s*)*<(message|msg|error\w*)>`)
	errorKey = regexp.MustCompile(`(?i)^(errors?|error_?(message|msg|code|description)|exception|fault)$`)
	proseKey = regexp.MustCompile(`(?i)^(message|msg|detail|reason|code|status|title)$`)
)

// inspect turns every answer that is not data into an error, among them a login
// page and an error document that come with status 200.
func (c *Client) inspect(r Request, resp *http.Response, body *bufio.Reader) error {
	head, err := body.Peek(SniffLength)
	head = lenient.TrimMark(head)
	failure := r.Failure(resp.StatusCode, nil)
	contentType := strings.ToLower(resp.Header.Get("Content-Type"))
	markup := isMarkup(head)
	wantsPlain := r.Accept == JSON || r.Accept == CSV

	switch {
	case resp.StatusCode >= http.StatusBadRequest:
		failure.RetryAfter = retryAfter(resp.Header)
	case resp.StatusCode >= http.StatusMultipleChoices:
		target, _, _ := strings.Cut(resp.Header.Get("Location"), "?")
		failure.Cause = fmt.Errorf("%w to %q", ErrRedirect, c.secrets.Plain(target))
		return failure
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case webPage.Match(head), markup && strings.Contains(contentType, "html"):
		failure.Cause = fmt.Errorf("%w: it is a web page, such as a login form", ErrNotData)
	case errorXML.Match(head), proseXML.Match(head), markup && wantsPlain, isErrorJSON(head):
		failure.Cause = fmt.Errorf("%w: it is an error document", ErrNotData)
	default:
		return nil
	}
	failure.Message = c.serverMessage(head)
	return failure
}

// serverMessage returns the words at the head of an error body, fit to show.
func (c *Client) serverMessage(head []byte) string {
	head = lenient.TrimMark(head)
	// Masked before parsing too, which could break a password up.
	return c.secrets.Plain(messageIn([]byte(c.secrets.Mask(string(head))), isMarkup(head)))
}

func isMarkup(head []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) }

func isErrorJSON(head []byte) bool {
	if !bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) {
		return false
	}
	doc, err := lenient.ParseJSON(head)
	if err != nil {
		return false
	}
	names := doc.Names()
	for _, name := range names {
		if v := doc.Field(name); errorKey.MatchString(name) && !v.IsEmpty() && v.Text() != "false" && v.Text() != "0" {
			return true
		}
	}
	return !doc.Field("message").IsEmpty() &&
		!slices.ContainsFunc(names, func(name string) bool { return !proseKey.MatchString(name) })
}

// messageIn returns the words of an error body, whether XML, HTML, JSON or text.
func messageIn(body []byte, markup bool) string {
	if doc, err := lenient.ParseJSON(body); err == nil {
		return strings.Join(doc.Leaves(), " ")
	}
	if !markup {
		return string(body)
	}

	var words []string
	hidden := false
	tokens := html.NewTokenizer(bytes.NewReader(body))
	tokens.AllowCDATA(true)
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		if token.Type == html.TextToken && !hidden {
			words = append(words, token.Data)
		}
		hidden = token.Type == html.StartTagToken && (token.Data == "script" || token.Data == "style")
	}
	return strings.Join(words, " ")
}
