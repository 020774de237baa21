package publisher

import (
	"context"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// rewrite sends a list back whole, which is the only way to change its settings or
// mappings. The server may drop whatever the request leaves out, and rows too.
type rewrite struct {
	*list
	// owned says which series the ambiguous rows are.
	owned series.Set

	// What the next request is made from.
	before        *Snapshot
	configuration *mpclient.List
	served        series.Settings
	attachments   map[string]string

	// written says that a request may have taken effect, and journal owes all that it may have dropped.
	written bool
	journal reconcile.Journal
	// after is the read-back of the latest request, if that worked.
	after *Snapshot
}

// read comes right before each request, so that nothing stale is sent back.
func (w *rewrite) read(ctx context.Context) (err error) {
	if w.before, err = w.refresh(ctx); err != nil {
		return err
	}
	if w.configuration, err = w.client.ListConfiguration(ctx, w.name); err != nil {
		return err
	}
	w.served = w.configuration.Settings.Over(w.before.Settings)
	if w.configuration.HasRows() {
		w.before, err = newSnapshot(ctx, w.configuration, w.catalog)
	} else if len(w.before.Rows) > 0 {
		w.before, err = w.refresh(ctx) // it may lack them because they have just been removed
	}
	if err != nil {
		return err
	}
	if err := w.before.Incomplete(); err != nil {
		return err
	}
	// Those of an earlier request go out again, in case it dropped them.
	if w.configuration, err = w.configuration.WithAttachments(w.attachments); err == nil {
		w.attachments = w.configuration.Attachments()
	}
	return err
}

func (w *rewrite) send(ctx context.Context, settings series.Settings) error {
	err := w.client.UpdateList(ctx, w.configuration, w.before.List, settings)
	if mayHaveWritten(err) {
		w.settleJournal()
		w.journal, w.written, w.after = w.journal.Owing(w.before.Records(w.owned)...), true, nil
	}
	return err
}

func (w *rewrite) readBack(ctx context.Context) (err error) {
	w.after, err = w.refresh(ctx)
	return err
}

// settleJournal leaves the rows that the read-back lacks, or all if there was none.
func (w *rewrite) settleJournal() {
	if w.after != nil {
		w.journal = w.journal.Settle(w.after.Snapshot)
	}
}

// watchAdditions returns a function that gives the audit log's entries on rows that
// have been added to the list since, newest first. Counting entries needs neither
// the server's clock nor its field names. A failure only costs the warning.
func (l *list) watchAdditions(ctx context.Context) func() []mpclient.AuditEntry {
	from, to := mpclient.AuditDays(time.Now(), 1)
	query := mpclient.AuditQuery{From: from, To: to, EventType: mpclient.AuditAddRows, List: l.name}
	before, err := l.client.AuditLog(ctx, query)
	return func() []mpclient.AuditEntry {
		if err != nil {
			return nil
		}
		now, _ := l.client.AuditLog(ctx, query)
		return now.Entries[:max(len(now.Entries)-len(before.Entries), 0)]
	}
}

// lackedSettings returns the settings that have no value in known.
func lackedSettings(known series.Settings) []series.Setting {
	return slices.DeleteFunc(series.AllSettings(), func(setting series.Setting) bool {
		_, isKnown := known[setting]
		return isKnown
	})
}
