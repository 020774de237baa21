package mpclient

import (
	"errors"
	"net/http"
	"sync/atomic"
)

var errDeniedBefore = errors.New("not sent, because the server has refused these credentials")

// signInGuard stops sending credentials that got a 401 and have never worked:
// each further resource would bring the account closer to being locked.
type signInGuard struct{ worked, denied atomic.Bool }

func (g *signInGuard) record(err error) {
	if err == nil {
		g.worked.Store(true)
	} else if Status(err) == http.StatusUnauthorized {
		g.denied.Store(true)
	}
}

func (g *signInGuard) refusal(r request) error {
	if g.denied.Load() && !g.worked.Load() {
		return r.failure(http.StatusUnauthorized, errDeniedBefore)
	}
	return nil
}
