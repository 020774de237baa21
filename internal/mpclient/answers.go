package mpclient

import (
	"bytes"
	"context"
	"errors"
	"regexp"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/text/moment"
)

// fetchJSON sends r, asking for JSON, and parses the answer.
func (c *Client) fetchJSON(ctx context.Context, r transport.Request) (lenient.Value, error) {
	r.Accept = transport.JSON
	body, err := c.fetchResult(ctx, r)
	if err != nil {
		return lenient.Value{}, err
	}
	return parseResult(r, body)
}

// parseResult is lenient.ParseJSON for a document that may be too large to decode.
func parseResult(r transport.Request, body []byte) (lenient.Value, error) {
	// Each value follows a comma or an opening bracket.
	values := bytes.Count(body, []byte(",")) + bytes.Count(body, []byte("[")) + bytes.Count(body, []byte("{"))
	if values > MaxResultValues {
		return lenient.Value{}, r.Failure(0, errResultValues)
	}
	doc, err := lenient.ParseJSON(body)
	if err != nil {
		return lenient.Value{}, r.NotData(err.Error())
	}
	return doc, nil
}

// fetchResult is Fetch for a text that becomes a result. Such a text is held
// twice, as served and as parsed, so half the limit is all that it may take.
func (c *Client) fetchResult(ctx context.Context, r transport.Request) ([]byte, error) {
	body, _, err := c.transport.Fetch(ctx, r)
	if err != nil {
		return nil, err
	}
	if len(body) > MaxResultSize/2 {
		return nil, r.Failure(0, errResultSize)
	}
	return c.distinctive.MaskBytes(body), nil
}

// fetchText returns a text as it is served, or "" if there is no data.
func (c *Client) fetchText(ctx context.Context, r transport.Request, check vet) (string, error) {
	body, err := c.fetchResult(ctx, r)
	if err != nil {
		return "", err
	}
	if empty, err := check(body[:min(len(body), transport.SniffLength)]); empty || err != nil {
		return "", err
	}
	return lenient.DecodeText(body), nil
}

// vet judges a text by its first bytes. It reports whether the text only stands
// for no data, or says why it is not what was asked for.
type vet func(head []byte) (empty bool, err error)

var (
	noData    = regexp.MustCompile(`^\s*(\{\s*\}|\[\s*\]|null|"")?\s*$`)
	jsonStart = regexp.MustCompile(`^\s*(\{\s*"|\[\s*[{\["])`)
)

// vetTable takes anything but JSON, which a server sends in place of a table
// only to say that there is no data, or that it has failed.
func (c *Client) vetTable(r transport.Request) vet {
	return func(head []byte) (bool, error) {
		head = lenient.TrimMark(head)
		if jsonStart.Match(head) {
			return false, c.transport.Unexpected(r, "it is JSON, not a table", head)
		}
		return len(head) < transport.SniffLength && noData.Match(head), nil
	}
}

// unreadable is the error for an answer that a parser has refused.
func unreadable(r transport.Request, err error) error {
	if errors.Is(err, lenient.ErrTooWide) {
		err = resultTooLarge(err.Error())
	}
	if errors.Is(err, ErrTooLarge) {
		return r.Failure(0, err)
	}
	return r.NotData(err.Error())
}

// Point is a data point as it was served, or "" where that was NaN or blank.
type Point string

func pointOf(text string) Point {
	if lenient.IsNoValue(text) {
		return ""
	}
	return Point(strings.TrimSpace(text))
}

// instantOf returns a served date-time, or the zero time if it is none.
func instantOf(text string) time.Time {
	m, _ := moment.Parse(text)
	return m.Instant()
}
