package probe

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
)

// recorder keeps the body of the latest GET, as the client hides an answer's
// shape. The probe makes one GET at a time.
type recorder struct {
	next http.RoundTripper
	body bytes.Buffer
}

func (r *recorder) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := r.next.RoundTrip(req)
	if err == nil && req.Method == http.MethodGet {
		r.body.Reset()
		resp.Body = struct {
			io.Reader
			io.Closer
		}{io.TeeReader(resp.Body, &r.body), resp.Body}
	}
	return resp, err
}

// fields returns a list's answer as served, and the key that it sits under, if any.
func (r *recorder) fields() (fields map[string]json.RawMessage, rootKey string) {
	body := bytes.TrimPrefix(r.body.Bytes(), []byte("\uFEFF"))
	var wrapped map[string]map[string]json.RawMessage
	if json.Unmarshal(body, &wrapped) == nil && len(wrapped) == 1 {
		for rootKey, fields := range wrapped {
			return fields, rootKey
		}
	}
	_ = json.Unmarshal(body, &fields) // the client has read it as a list
	return fields, ""
}

func (r *recorder) rowsShape() string {
	fields, rootKey := r.fields()
	var shape string
	switch rows := fields["rows"]; {
	case len(rows) == 0:
		shape = "rows is left out"
	case rows[0] == '[':
		shape = "rows is an array"
	case rows[0] == '{':
		shape = "rows is a bare object"
	default:
		shape = "rows is " + string(rows)
	}
	if rootKey != "" {
		shape += fmt.Sprintf(", under the key %q", rootKey)
	}
	return shape
}
