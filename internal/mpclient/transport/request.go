package transport

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"github.com/hashicorp/go-retryablehttp"
)

// The media types for which an answer in markup is an error.
const (
	JSON = "application/json"
	CSV  = "text/csv"
)

// maxBody bounds a body held in memory, after decompression.
const maxBody = 256 << 20

// Request is one call of the API.
type Request struct {
	// Method is GET when left blank.
	Method string
	// Path is escaped and lies below the endpoint, as [Path] makes it.
	Path        string
	Query       url.Values
	Accept      string
	ContentType string
	Body        []byte
	// Write marks a request that changes something. It is never retried, and
	// is refused under ReadOnly.
	Write bool
	// Final, if set, tells failures that look transient but are an answer.
	Final func(error) bool
	// OnHeader, if set, sees the header of a successful answer.
	OnHeader func(http.Header)
}

// Failure is the error of this request. status is zero when no answer came.
func (r Request) Failure(status int, cause error) *Error {
	return &Error{Method: cmp.Or(r.Method, http.MethodGet), Path: r.Path, Status: status, Cause: cause}
}

// Answer is a successful response whose body is still to be read.
type Answer struct {
	io.Reader
	Status int
	// Length is -1 when the server does not give it.
	Length int64
}

// Stream sends r and hands a successful answer to consume. A retry calls
// consume again, so it must start afresh each time.
func (c *Client) Stream(ctx context.Context, r Request, consume func(Answer) error) error {
	if r.Write && c.readOnly {
		return r.Failure(0, ErrReadOnly)
	}
	req, err := c.build(ctx, r)
	if err != nil {
		return r.Failure(0, err)
	}

	req.SetResponseHandler(func(resp *http.Response) error {
		defer resp.Body.Close()
		body := bufio.NewReaderSize(blameConnection{resp.Body, func(err error) error {
			return r.Failure(resp.StatusCode, c.transportCause(ctx, err))
		}}, SniffLength)
		if err := c.inspect(r, resp, body); err != nil {
			return err
		}
		if r.OnHeader != nil {
			r.OnHeader(resp.Header)
		}
		return consume(Answer{Reader: body, Status: resp.StatusCode, Length: resp.ContentLength})
	})
	resp, err := c.retrier(r, func(err error) error {
		if held, ok := errors.AsType[heldBack](err); ok {
			failure := r.Failure(Status(held.error), held.error)
			failure.unsent = true
			return failure
		}
		if urlErr, ok := errors.AsType[*url.Error](err); ok {
			return r.Failure(0, c.transportCause(ctx, urlErr.Err))
		}
		return err
	}).Do(req)
	if resp != nil {
		_ = resp.Body.Close()
	}
	return err
}

func (c *Client) build(ctx context.Context, r Request) (*retryablehttp.Request, error) {
	req, err := retryablehttp.NewRequestWithContext(ctx, r.Method, c.address(r), nil)
	if err != nil {
		return nil, err
	}
	if r.Accept != "" {
		req.Header.Set("Accept", r.Accept)
	}
	if r.ContentType != "" {
		req.Header.Set("Content-Type", r.ContentType)
	}
	if len(r.Body) > 0 {
		err = req.SetBody(r.Body)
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

// Fetch sends r and returns the whole body of a successful answer.
func (c *Client) Fetch(ctx context.Context, r Request) (body []byte, status int, err error) {
	err = c.Stream(ctx, r, func(a Answer) error {
		var readErr error
		status = a.Status
		if body, readErr = readBounded(a); errors.Is(readErr, ErrTooLarge) {
			return r.Failure(a.Status, readErr)
		}
		return readErr
	})
	return body, status, err
}

// Send makes a write whose answer holds nothing that we need.
func (c *Client) Send(ctx context.Context, r Request) error {
	_, _, err := c.Fetch(ctx, r)
	return err
}

// readBounded reads in pieces, so that refusing a body costs no more memory
// than the limit itself.
func readBounded(a Answer) ([]byte, error) {
	if a.Length > maxBody {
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

// NotData is the error for a successful answer that makes no sense.
func (r Request) NotData(why string) error {
	return r.Failure(0, fmt.Errorf("%w: %s", ErrNotData, why))
}

// Unexpected is NotData with the start of the answer, which may say what failed.
func (c *Client) Unexpected(r Request, why string, head []byte) error {
	failure := r.Failure(0, fmt.Errorf("%w: %s", ErrNotData, why))
	failure.Message = c.secrets.Plain(string(head))
	return failure
}
