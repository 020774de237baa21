package mpclient

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/hashicorp/go-retryablehttp"
)

const (
	mimeJSON = "application/json"

	// maxBody bounds a body held in memory, after decompression.
	maxBody = 256 << 20
)

type request struct {
	// method is GET when left blank.
	method string
	// path is escaped and lies below the endpoint: see pathOf.
	path        string
	query       url.Values
	accept      string
	contentType string
	body        []byte
	// write marks a request that changes something. It is never retried, and
	// is refused under ReadOnly.
	write bool
	// final, if set, tells failures that look transient but are an answer.
	final func(error) bool
	// onHeader, if set, sees the header of a successful answer.
	onHeader func(http.Header)
}

func (r request) failure(status int, cause error) *Error {
	return &Error{Method: cmp.Or(r.method, http.MethodGet), Path: r.path, Status: status, Cause: cause}
}

// answer is a successful response whose body is still to be read.
type answer struct {
	io.Reader
	status int
	// length is -1 when the server does not give it.
	length int64
}

// stream sends r and hands a successful answer to consume. A retry calls
// consume again, so it must start afresh each time.
func (c *Client) stream(ctx context.Context, r request, consume func(answer) error) error {
	if r.write && c.readOnly {
		return r.failure(0, ErrReadOnly)
	}
	req, err := c.build(ctx, r)
	if err != nil {
		return r.failure(0, err)
	}

	req.SetResponseHandler(func(resp *http.Response) error {
		defer resp.Body.Close()
		body := bufio.NewReaderSize(blameConnection{resp.Body, func(err error) error {
			return r.failure(resp.StatusCode, c.transportCause(ctx, err))
		}}, sniffLength)
		if err := c.inspect(r, resp, body); err != nil {
			return err
		}
		if r.onHeader != nil {
			r.onHeader(resp.Header)
		}
		return consume(answer{Reader: body, status: resp.StatusCode, length: resp.ContentLength})
	})
	resp, err := c.retrier(r, func(err error) error {
		if held, ok := errors.AsType[heldBack](err); ok {
			failure := r.failure(Status(held.error), held.error)
			failure.unsent = true
			return failure
		}
		if urlErr, ok := errors.AsType[*url.Error](err); ok {
			return r.failure(0, c.transportCause(ctx, urlErr.Err))
		}
		return err
	}).Do(req)
	if resp != nil {
		_ = resp.Body.Close()
	}
	return err
}

func (c *Client) address(r request) string {
	address := c.endpoint.String() + r.path
	if len(r.query) > 0 {
		address += "?" + strings.ReplaceAll(r.query.Encode(), "+", "%20")
	}
	return address
}

func (c *Client) build(ctx context.Context, r request) (*retryablehttp.Request, error) {
	req, err := retryablehttp.NewRequestWithContext(ctx, r.method, c.address(r), nil)
	if err != nil {
		return nil, err
	}
	if r.accept != "" {
		req.Header.Set("Accept", r.accept)
	}
	if r.contentType != "" {
		req.Header.Set("Content-Type", r.contentType)
	}
	if len(r.body) > 0 {
		err = req.SetBody(r.body)
	}
	return req, err
}

// blameConnection marks read errors, so that a cut body is retried and a
// consumer's own failure, such as a full disk, is not.
type blameConnection struct {
	body  io.Reader
	blame func(error) error
}

func (b blameConnection) Read(p []byte) (int, error) {
	n, err := b.body.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = b.blame(err)
	}
	return n, err
}

// fetch sends r and returns the whole body of a successful answer.
func (c *Client) fetch(ctx context.Context, r request) (body []byte, status int, err error) {
	err = c.stream(ctx, r, func(a answer) error {
		var readErr error
		status = a.status
		if body, readErr = readBounded(a); errors.Is(readErr, ErrTooLarge) {
			return r.failure(a.status, readErr)
		}
		return readErr
	})
	return body, status, err
}

// send makes a write whose answer holds nothing that we need.
func (c *Client) send(ctx context.Context, r request) error {
	_, _, err := c.fetch(ctx, r)
	return err
}

// readBounded reads in pieces, so that refusing a body costs no more memory
// than the limit itself.
func readBounded(a answer) ([]byte, error) {
	if a.length > maxBody {
		return nil, ErrTooLarge
	}
	var pieces [][]byte
	for total := 0; total <= maxBody; {
		piece, err := io.ReadAll(io.LimitReader(a, 1<<20))
		if err != nil {
			return nil, err
		}
		if len(piece) == 0 {
			return bytes.Join(pieces, nil), nil
		}
		pieces = append(pieces, piece)
		total += len(piece)
	}
	return nil, ErrTooLarge
}
