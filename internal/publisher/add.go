package publisher

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
)

const batchSize = 1000

// post is a row on its way to the server.
type post struct {
	step
	row mpclient.Row
	// before is the series when the row was made.
	before Group
}

func (p post) shown(snapshot *Snapshot) bool {
	group := snapshot.Find(p.series)
	return len(group.Rows) > 0 && group.fingerprint() != p.before.fingerprint() && group.Columns().Covers(p.post)
}

func (p post) accept() {
	p.sent, p.resent, p.wrote = p.sent.Union(p.post), p.resent || p.replaced, true
	p.beside = p.before.Columns().Intersect(p.want)
}

func allShown(posts []post) func(*Snapshot) bool {
	return func(snapshot *Snapshot) bool {
		return !slices.ContainsFunc(posts, func(p post) bool { return !p.shown(snapshot) })
	}
}

func anyPartial(posts []post) bool {
	return slices.ContainsFunc(posts, func(p post) bool { return p.partial })
}

// adder posts one pass of rows.
type adder struct {
	*run
	// writes ends the posts: repairs outlive a cancellation.
	writes context.Context
	// awaited were accepted and are still to be read back.
	awaited []post
	// suspects counts the rows that failed alone with a 500.
	suspects int
}

func (r *run) add(ctx context.Context, steps []step) {
	var posts []post
	for _, s := range steps {
		row, err := r.catalog.Row(ctx, s.series, s.post, s.job.KeyNames)
		switch {
		case ctx.Err() != nil:
			r.stop(ctx.Err())
			return
		case err != nil:
			s.fail(err)
			continue
		}
		row.Extra = s.extraFor(s.post)
		posts = append(posts, post{step: s, row: row, before: r.snapshot.Find(s.series)})
	}

	a := &adder{run: r, writes: ctx}
	for batch := range slices.Chunk(posts, batchSize) {
		if err := a.send(batch); err != nil {
			r.stop(err)
			break
		}
	}
	if len(a.awaited) > 0 {
		_ = r.readBack(anyPartial(a.awaited), allShown(a.awaited)) // a failure stops the run
	}
}

// send posts a batch. After a failure it reads the list, and sends again only
// what is missing.
func (a *adder) send(batch []post) error {
	for attempt := 0; ; attempt++ {
		if batch = a.worthTrying(batch); len(batch) == 0 {
			return nil
		}
		if err := a.writes.Err(); err != nil {
			return err
		}
		err := a.post(batch)
		if err == nil {
			for _, p := range batch {
				p.accept()
			}
			a.awaited = append(a.awaited, batch...)
			return nil
		}

		rejected := isRejection(err)
		if rejected || mpclient.IsUnclear(err) {
			// Reading also tells a bad row from bad credentials, which share a status.
			missing, readErr := a.stillMissing(batch, !rejected)
			if batch = missing; readErr != nil || len(batch) == 0 {
				return readErr
			}
		}

		// A server may fail with 500 on a bad row, so one that repeats counts as a rejection.
		exhausted := attempt >= a.client.MaxRetries()
		switch {
		case rejected, mpclient.Status(err) == http.StatusInternalServerError && (exhausted || attempt > 0 && len(batch) > 1):
			return a.split(batch, err)
		case exhausted || !mpclient.MayPass(err):
			return err
		}
		if err := mpclient.Sleep(a.writes, mpclient.Backoff(attempt, err)); err != nil {
			return err
		}
	}
}

func (a *adder) post(batch []post) error {
	rows := make([]mpclient.Row, len(batch))
	for i, p := range batch {
		rows[i] = p.row
	}
	err := a.client.AddRows(a.writes, a.name, rows)
	if mayHaveWritten(err) {
		a.forget()
		a.unverified = true
	}
	return err
}

func (a *adder) stillMissing(batch []post, wait bool) ([]post, error) {
	shown := allShown(batch)
	err := a.readBack(wait && anyPartial(batch), func(snapshot *Snapshot) bool { return !wait || shown(snapshot) })

	var missing []post
	for _, p := range batch {
		switch {
		case err != nil:
			p.wrote = p.wrote || wait
		case p.shown(a.snapshot):
			p.accept()
		default:
			missing = append(missing, p)
		}
	}
	return missing, err
}

// split halves a rejected batch until its bad rows stand alone.
func (a *adder) split(batch []post, cause error) error {
	if len(batch) == 1 {
		// A second such row, with none accepted, points at the server instead.
		if mpclient.IsTransient(cause) {
			if a.suspects++; a.suspects > 1 && len(a.awaited) == 0 {
				return cause
			}
		}
		batch[0].fail(fmt.Errorf("%w: %w", ErrRejected, cause))
		batch[0].job.rejected++
		return nil
	}
	half := len(batch) / 2
	if err := a.send(batch[:half]); err != nil {
		return err
	}
	return a.send(batch[half:])
}

// worthTrying gives up the rows of a job that has had too many bad ones, except
// those that mend a loss.
func (a *adder) worthTrying(batch []post) []post {
	var worth []post
	for _, p := range batch {
		if p.job.rejected >= maxBadRows && !p.exposed(a.snapshot.Find(p.series)) {
			p.fail(errNotTried)
		} else {
			worth = append(worth, p)
		}
	}
	return worth
}

// isRejection reports whether the server may have refused the rows themselves.
func isRejection(err error) bool {
	if errors.Is(err, mpclient.ErrConnection) {
		return false
	}
	return slices.Contains([]int{
		http.StatusBadRequest, http.StatusNotFound, http.StatusConflict,
		http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity,
	}, mpclient.Status(err))
}
