package transport

import (
	"net/http"
	"sync"
	"time"
)

// arrivalTime is how long a request without an answer yet is taken to be on its way.
const arrivalTime = 250 * time.Millisecond

// withRateLimit lets no more than perSecond requests reach the server in any
// second. A token bucket cannot do that without delaying a short run: it sends
// its burst on top of its rate. Here each request takes one of a second's
// slots, and gives it back a second after it has arrived.
func withRateLimit(next http.RoundTripper, perSecond float64) http.RoundTripper {
	slots := make(chan struct{}, max(1, int(perSecond)))
	window := time.Duration(float64(cap(slots)) / perSecond * float64(time.Second))
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		if err := req.Context().Err(); err != nil {
			return nil, heldBack{err}
		}
		select {
		case slots <- struct{}{}:
		case <-req.Context().Done():
			return nil, heldBack{req.Context().Err()}
		}
		arrived := sync.OnceFunc(func() { time.AfterFunc(window, func() { <-slots }) })
		defer time.AfterFunc(arrivalTime, arrived).Stop()
		defer arrived()
		return next.RoundTrip(req)
	})
}
