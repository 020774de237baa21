package publisher

import (
	"context"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
)

// freshFor is how old a read may be for a write to start from it.
const freshFor = time.Second

// Manager is the one reader and writer of each list during a Terraform run. It
// is safe for concurrent use, and different lists proceed in parallel.
type Manager struct {
	// Catalog holds what is known of the feeds.
	Catalog *catalog.Catalog
	// SaveBackup, if set, is called before the first request that can take anything
	// from a list, under that list's lock. An error keeps the request from being sent.
	SaveBackup func(ctx context.Context, list string) (file string, err error)

	client      *mpclient.Client
	mu          sync.Mutex
	lists       map[string]*list
	backupFiles map[string]string
}

// NewManager returns a manager that has read nothing yet.
func NewManager(client *mpclient.Client) *Manager {
	return &Manager{Catalog: catalog.New(client), client: client, lists: map[string]*list{}, backupFiles: map[string]string{}}
}

type list struct {
	name    string
	manager *Manager
	client  *mpclient.Client
	catalog *catalog.Catalog
	queue   queue
	repeats repeats

	// lock guards the rest, and is held for a whole read or write: the server
	// may lose one of two writes that overlap.
	lock    *semaphore.Weighted
	last    *reading
	traits  reconcile.Traits
	history history
}

// reading keeps a failure too: a thousand resources repeating one bad sign-in
// could lock the account.
type reading struct {
	snapshot *Snapshot
	err      error
	at       time.Time
}

func (m *Manager) list(name string) *list {
	m.mu.Lock()
	defer m.mu.Unlock()
	l := m.lists[name]
	if l == nil {
		l = &list{name: name, manager: m, client: m.client, catalog: m.Catalog, lock: semaphore.NewWeighted(1), history: newHistory()}
		if m.client.Routes().DeleteRow == mpclient.NoRoute {
			l.traits.NoDeletion = mpclient.ErrNoRoute
		}
		m.lists[name] = l
	}
	return l
}

// with calls work while it holds the list's lock.
func (m *Manager) with(ctx context.Context, name string, work func(*list) error) error {
	l := m.list(name)
	if err := l.lock.Acquire(ctx, 1); err != nil {
		return err
	}
	defer l.lock.Release(1)
	return work(l)
}

// Read returns the list, from the server only if it was not read since the last
// write. A list that is proved gone gives mpclient.ErrListMissing.
func (m *Manager) Read(ctx context.Context, name string) (snapshot *Snapshot, err error) {
	err = m.with(ctx, name, func(l *list) error {
		snapshot, err = l.current(ctx)
		return err
	})
	return snapshot, err
}

// ReadAfresh is Read from the server, for a caller that must see what others
// have just written.
func (m *Manager) ReadAfresh(ctx context.Context, name string) (snapshot *Snapshot, err error) {
	err = m.with(ctx, name, func(l *list) error {
		snapshot, err = l.refresh(ctx)
		return err
	})
	return snapshot, err
}

// SnapshotOf reads a list that comes from elsewhere, such as a backup, by series.
func (m *Manager) SnapshotOf(ctx context.Context, list *mpclient.List) (*Snapshot, error) {
	return newSnapshot(ctx, list, m.Catalog)
}

func (l *list) current(ctx context.Context) (*Snapshot, error) {
	if l.last != nil {
		return l.last.snapshot, l.last.err
	}
	return l.refresh(ctx)
}

func (l *list) recent(ctx context.Context) (*Snapshot, error) {
	if l.last != nil && !l.isFresh() && !mpclient.IsSignInFailure(l.last.err) {
		l.forget()
	}
	return l.current(ctx)
}

func (l *list) isFresh() bool { return l.last != nil && time.Since(l.last.at) <= freshFor }

func (l *list) refresh(ctx context.Context) (*Snapshot, error) {
	return l.read(ctx, l.client.GetList)
}

func (l *list) read(ctx context.Context, get func(context.Context, string) (*mpclient.List, error)) (*Snapshot, error) {
	var snapshot *Snapshot
	answer, err := get(ctx, l.name)
	if err == nil {
		snapshot, err = newSnapshot(ctx, answer, l.catalog)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err() // not kept, as it says nothing of the list
	}
	l.last = &reading{snapshot: snapshot, err: err, at: time.Now()}
	return snapshot, err
}

func (l *list) forget() { l.last = nil }
