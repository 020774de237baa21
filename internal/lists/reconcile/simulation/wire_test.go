package simulation

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// maxRequests is far more than any run of these sizes needs.
const maxRequests = 2500

var errKilled = errors.New("the process is gone")

// wire carries the requests of one run to the mock. Each waits for a drawn time
// first, which is what interleaves the teams.
type wire struct {
	*world
	watch  *watch
	random *rand.Rand
	cancel context.CancelFunc
	plan   runPlan
	sent   int
}

func (w *wire) RoundTrip(request *http.Request) (*http.Response, error) {
	time.Sleep(time.Duration(1 + w.random.Int64N(int64(w.pace))))
	if err := w.admit(request); err != nil {
		return nil, err
	}
	response, err := w.mock.Transport().RoundTrip(request)
	status, whole := 0, false
	if err == nil {
		body, cut := io.ReadAll(response.Body)
		status, whole = response.StatusCode, cut == nil && !bytes.Contains(body, []byte("<form"))
		response.Body = io.NopCloser(io.MultiReader(bytes.NewReader(body), response.Body))
	}

	w.mu.Lock()
	defer w.mu.Unlock()
	w.oracle.catchUp()
	path := strings.TrimPrefix(request.URL.Path, mockserver.BasePath)
	w.oracle.tell("%s: %s %s → %d", w.watch.name, request.Method, path, status)
	if rows, exists := w.mock.ShownRows(desk); request.Method == http.MethodGet && path == "/lists/"+desk && whole && (status == http.StatusOK || !exists) {
		w.watch.read(rows, request.URL.Query().Get("withMappings") == "true")
	} else if strings.HasPrefix(path, "/feeds/") {
		w.watch.lookedUpAt, w.watch.lookUpFailed = time.Now(), w.watch.lookUpFailed || !whole || status != http.StatusOK
	}
	if request.Method != http.MethodGet && (!whole || status >= http.StatusInternalServerError) {
		w.watch.window().mayLandLate = true
	}
	if failed := !whole || status != http.StatusOK; request.Method == http.MethodGet && failed || w.sent == w.plan.cancelAt {
		w.watch.lostARead = true
	}
	if w.sent == w.plan.cancelAt || w.sent == w.plan.killAt {
		w.watch.killed = w.sent == w.plan.killAt
		w.cancel()
	}
	return response, err
}

func (w *wire) admit(request *http.Request) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.sent++; w.sent > maxRequests && !w.watch.killed {
		w.oracle.fail("the run of %s does not end", w.watch.name)
		w.watch.killed = true
		w.cancel()
	}
	if w.watch.killed {
		return errKilled
	}
	w.editByHand()
	w.oracle.catchUp()
	if request.Method != http.MethodGet {
		var body []byte
		if request.Body != nil {
			body, _ = io.ReadAll(request.Body)
			request.Body = io.NopCloser(bytes.NewReader(body))
		}
		w.watch.aim(request, body)
	}
	return nil
}
