package publisher

import (
	"cmp"
	"errors"
	"maps"
	"net/http"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// deletion is one DELETE that may have taken effect.
type deletion struct {
	step
	identity string
	err      error
}

func (d deletion) shown(snapshot *Snapshot) bool {
	return !slices.Contains(snapshot.Find(d.series).Identities(), d.identity)
}

// remove deletes rows one by one, and reads back once. The route is assumed, so
// until it has proved itself it gets one row, and the whole list is compared.
func (r *run) remove(steps []step) {
	trial := !r.deleteProven
	if trial {
		steps = steps[:1]
		steps[0].remove = steps[0].remove[:1]
	}

	before := r.snapshot
	sent, err := r.delete(steps)
	if len(sent) > 0 {
		r.forget()
		readErr := r.readBack(trial || steps[0].swap, func(snapshot *Snapshot) bool {
			return !slices.ContainsFunc(sent, func(d deletion) bool { return !d.shown(snapshot) })
		})
		if trial && (readErr == nil || errors.Is(readErr, mpclient.ErrListMissing)) && !r.passedTrial(before, sent[0]) {
			return
		}
		if readErr != nil {
			return
		}
	}

	for _, d := range sent {
		switch {
		case d.shown(r.snapshot):
			r.removeFailures = 0
			if d.swap {
				d.sent, d.swaps = nil, d.swaps+1
			}
			if mpclient.IsUnclear(d.err) {
				err = nil
			}
		case !mpclient.IsUnclear(d.err):
			r.server.cannotRemove = cmp.Or(d.err, ErrNoEffect)
		}
	}
	if err != nil {
		r.removeFailed(err)
	}
}

// delete stops at the first failure, and returns it.
func (r *run) delete(steps []step) (sent []deletion, err error) {
	for _, s := range steps {
		for _, identity := range s.remove {
			if err := r.ctx.Err(); err != nil {
				return sent, err
			}
			err := r.client.DeleteRow(r.ctx, r.name, identity)
			// A 404 is a missing route or a row that is gone: reading tells which.
			notFound := mpclient.Status(err) == http.StatusNotFound
			if notFound || mayHaveWritten(err) {
				s.wrote = true
				sent = append(sent, deletion{step: s, identity: identity, err: err})
			}
			if err != nil && !notFound {
				return sent, err
			}
		}
	}
	return sent, nil
}

func (r *run) removeFailed(err error) {
	switch {
	case mpclient.MayPass(err) && r.removeFailures < r.client.MaxRetries():
		r.stop(mpclient.Sleep(r.ctx, mpclient.Backoff(r.removeFailures, err)))
		r.removeFailures++
	case mpclient.MayPass(err), mpclient.IsCancelled(err), errors.Is(err, mpclient.ErrReadOnly):
		r.stop(err)
	default:
		r.server.cannotRemove = err
	}
}

// passedTrial reports whether a deletion took nothing else with it. If it did,
// that is put back and nothing more is deleted.
func (r *run) passedTrial(before *Snapshot, d deletion) bool {
	others := slices.DeleteFunc(slices.Clone(before.Rows), func(row mpclient.Row) bool { return row.Identity == d.identity })
	if !r.unverified && len(lostRows(others, r.snapshot.Rows)) == 0 {
		// Identities that shift with each deletion are good for one at a time.
		r.deleteProven = d.err == nil && d.shown(r.snapshot) && keepsIdentities(others, r.snapshot.Rows)
		return true
	}

	owned := series.Set{}
	for _, j := range r.jobs {
		maps.Copy(owned, j.Before)
	}
	loss := r.restore(r.grace, before, others, owned)
	r.server.cannotRemove, r.stopped = loss, loss
	snapshot, err := r.current(r.grace)
	if r.unverified = err != nil; err == nil {
		r.snapshot = snapshot
	}
	if d.swap {
		d.sent = nil
	}
	return false
}

func keepsIdentities(before, after []mpclient.Row) bool {
	type pair struct {
		identity string
		content  rowContent
	}
	held := make(map[pair]bool, len(after))
	for _, row := range after {
		held[pair{row.Identity, contentOf(row)}] = true
	}
	return !slices.ContainsFunc(before, func(row mpclient.Row) bool { return !held[pair{row.Identity, contentOf(row)}] })
}
