package mockserver

import (
	"fmt"
	"io"
	"net/http"
)

// Transport returns a round tripper that reaches the server in memory,
// whatever host a request names. It plays every fault: a dropped connection is
// an error, a cut body ends in io.ErrUnexpectedEOF, and a stall lasts until the
// request's context ends.
func (s *Server) Transport() http.RoundTripper {
	return transport{s}
}

type transport struct{ server *Server }

func (t transport) RoundTrip(r *http.Request) (*http.Response, error) {
	resp, err := t.server.exchange(r)
	if err != nil {
		return nil, err
	}
	return &http.Response{
		Status:        fmt.Sprintf("%d %s", resp.status, http.StatusText(resp.status)),
		StatusCode:    resp.status,
		Proto:         "HTTP/1.1",
		ProtoMajor:    1,
		ProtoMinor:    1,
		Header:        resp.headers(),
		Body:          io.NopCloser(resp.body),
		ContentLength: resp.length,
		Request:       r,
	}, nil
}
