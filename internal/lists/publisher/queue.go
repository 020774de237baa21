package publisher

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
)

const (
	// fullBatch is Terraform's default parallelism: no more can be waiting.
	fullBatch = 10
	// A batch waits for company until it is full, or none has come for quietGap.
	// Terraform starts its operations one after another.
	quietGap = 50 * time.Millisecond
)

// queue gathers the small goals of one list, so that they share their requests.
type queue struct {
	mu       sync.Mutex
	waiting  []*waiter
	draining bool
	// arrived wakes a lingering batch. It holds at most one signal.
	arrived chan struct{}
}

type waiter struct {
	ctx  context.Context
	goal reconcile.Goal
	done chan Result
}

// ApplyShared is Apply for a goal that can share a run with others. Once its run
// has begun it waits for the end even if ctx is cancelled, to say what happened.
func (m *Manager) ApplyShared(ctx context.Context, name string, goal reconcile.Goal) Result {
	l := m.list(name)
	w := &waiter{ctx: ctx, goal: goal, done: make(chan Result, 1)}
	if l.queue.join(w) {
		go l.drain()
	}
	select {
	case result := <-w.done:
		return result
	case <-ctx.Done():
		if l.queue.leave(w) {
			return notStarted(goal, ctx.Err())
		}
		return <-w.done
	}
}

// join reports whether the caller must start draining the queue.
func (q *queue) join(w *waiter) (first bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if first = !q.draining; first {
		q.draining, q.arrived = true, make(chan struct{}, 1)
	}
	q.waiting = append(q.waiting, w)
	select {
	case q.arrived <- struct{}{}:
	default:
	}
	return first
}

// leave reports whether w was still waiting.
func (q *queue) leave(w *waiter) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	i := slices.Index(q.waiting, w)
	if i >= 0 {
		q.waiting = slices.Delete(q.waiting, i, i+1)
	}
	return i >= 0
}

func (q *queue) linger() {
	for {
		q.mu.Lock()
		count, arrived := len(q.waiting), q.arrived
		q.mu.Unlock()
		if count == 0 || count >= fullBatch {
			return
		}
		select {
		case <-arrived:
		case <-time.After(quietGap):
			return
		}
	}
}

// take returns the next batch, or ends the draining. A goal for a series that is
// in the batch already waits for the next, and so sees what the first one did.
func (q *queue) take() (batch []*waiter) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = slices.DeleteFunc(q.waiting, func(w *waiter) bool {
		if slices.ContainsFunc(batch, func(other *waiter) bool { return w.goal.Overlaps(other.goal) }) {
			return false
		}
		batch = append(batch, w)
		return true
	})
	q.draining = len(batch) > 0
	return batch
}

func (l *list) drain() {
	for more := true; more; {
		l.queue.linger()
		_ = l.lock.Acquire(context.Background(), 1) // cannot fail without a deadline
		batch := l.queue.take()
		if more = len(batch) > 0; more {
			l.serve(batch)
		}
		l.lock.Release(1)
	}
}

// serve runs a batch on a context that ends only when all its callers' have.
func (l *list) serve(batch []*waiter) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(batch[0].ctx))
	defer cancel()

	var gone atomic.Int64
	goals := make([]reconcile.Goal, len(batch))
	for i, w := range batch {
		goals[i] = w.goal
		defer context.AfterFunc(w.ctx, func() {
			if gone.Add(1) == int64(len(batch)) {
				cancel()
			}
		})()
	}
	for i, result := range l.applyPlanned(ctx, goals...) {
		batch[i].done <- result
	}
}
