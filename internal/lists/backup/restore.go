package backup

import (
	"cmp"
	"context"
	"strings"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
)

// Restore is a backup that has been compared with the server, and can be put back.
type Restore struct {
	publisher.RestorePlan
	From *Backup
	// Name and Endpoint say where it goes.
	Name, Endpoint string

	lists *publisher.Manager
}

// RestoreOptions may be left blank.
type RestoreOptions struct {
	// As is another name for the list.
	As string
	// SaveTo is a folder for the list as it is, before a write that can take from it.
	SaveTo string
}

// PlanRestore writes nothing.
func (b *Backup) PlanRestore(ctx context.Context, client *mpclient.Client, opts RestoreOptions) (r Restore, err error) {
	r = Restore{From: b, Name: cmp.Or(opts.As, b.Name), Endpoint: client.Endpoint(), lists: publisher.NewManager(client)}
	r.lists.SaveBackup = BeforeWrites(client, opts.SaveTo)
	list := *b.List
	list.Name = r.Name
	r.RestorePlan, err = r.lists.PlanRestore(ctx, &list, b.Attachments())
	return r, err
}

// IsFromElsewhere reports whether the backup was saved from another endpoint.
func (r Restore) IsFromElsewhere() bool { return !strings.EqualFold(r.From.Endpoint, r.Endpoint) }

// Run carries the plan out.
func (r Restore) Run(ctx context.Context) publisher.RestoreResult {
	return r.lists.Restore(ctx, r.RestorePlan)
}
