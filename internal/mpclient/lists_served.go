package mpclient

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
)

// ServedList is all that the server says of a list, in its own bytes.
type ServedList struct {
	// List is the plain answer, and Configuration the one with mappings and output columns.
	List, Configuration json.RawMessage
	// Masked says that an answer held the password, which has been taken out.
	Masked bool
}

// ServedList reads both answers for a list. A list that is proved gone gives ErrListMissing.
func (c *Client) ServedList(ctx context.Context, name string) (ServedList, error) {
	_, list, err := c.fetchList(ctx, name, nil)
	if errors.Is(err, ErrListMissing) {
		if _, err = c.GetList(ctx, name); err == nil {
			_, list, err = c.fetchList(ctx, name, nil)
		}
	}
	if err != nil {
		return ServedList{}, err
	}
	_, configuration, err := c.fetchList(ctx, name, configurationQuery())
	if errors.Is(err, ErrListMissing) {
		// Not wrapped, as the list was there a moment ago.
		err = errors.New("the server gives the list, but says that it does not exist when asked for its mappings: it may have been deleted just now, so try again")
	}
	if err != nil {
		return ServedList{}, err
	}

	var served ServedList
	served.List, served.Configuration = served.clean(list, c.secrets), served.clean(configuration, c.secrets)
	return served, nil
}

var jsonString = regexp.MustCompile(`"(?:[^"\\]|\\.)*"\s*:?`)

// clean leaves valid UTF-8 JSON with the password in none of its string values.
func (s *ServedList) clean(body []byte, secrets transport.Secrets) json.RawMessage {
	body = bytes.ToValidUTF8(bytes.TrimSpace(lenient.TrimMark(body)), []byte("\uFFFD"))
	if !bytes.ContainsRune(body, '\\') && secrets.Mask(string(body)) == string(body) {
		return body
	}
	return jsonString.ReplaceAllFunc(body, func(literal []byte) []byte {
		var text string
		// A field's name, which the pattern takes with its colon, does not decode.
		if json.Unmarshal(literal, &text) != nil || secrets.Mask(text) == text {
			return literal
		}
		s.Masked = true
		return lenient.EncodeJSON(secrets.Mask(text))
	})
}

// Decode reads the answers as the client would have.
func (s ServedList) Decode(name string) (list, configuration *List, err error) {
	decode := func(answer json.RawMessage) (*List, error) {
		if hasTooManySeries(answer) {
			return nil, ErrTooManySeries
		}
		if doc, err := lenient.ParseJSON(answer); err == nil {
			if list, ok := decodeList(doc, name); ok {
				return list, nil
			}
		}
		return nil, fmt.Errorf("an answer in it does not describe the list %q", name)
	}
	if list, err = decode(s.List); err == nil {
		configuration, err = decode(s.Configuration)
	}
	return list, configuration, err
}
