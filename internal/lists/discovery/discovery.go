// Package discovery finds publisher lists. The API cannot enumerate them, so it
// takes the names that the audit log mentions and keeps those that can be read
// as a list.
package discovery

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// DefaultDays is how far back the audit log is read unless a date is given.
const DefaultDays = 90

const (
	// maxWrongGuesses bounds the look-ups spent on each kind of guess.
	maxWrongGuesses = 200
	parallelReads   = 10
)

// Result is what a search found.
type Result struct {
	// Lists are in the order of Names. Only the function Lists sets them.
	Lists []*publisher.Snapshot
	// Failures are sorted by name.
	Failures []Failure
	// Since is the first day that was searched.
	Since time.Time

	names       []string
	overflowing []time.Time
	untried     int
	// unaddressable are stated names that no request can hold.
	unaddressable []string
}

// Failure is a name that may be a list's, but could not be read.
type Failure struct {
	Name string
	Err  error
}

func (f Failure) Error() string {
	return fmt.Sprintf("the list %q could not be read: %v", f.Name, f.Err)
}

func (f Failure) Unwrap() error { return f.Err }

// Names returns the names of the lists, sorted.
func (r Result) Names() []string { return r.names }

// Caveat says which lists no search can find.
func (r Result) Caveat() string {
	return fmt.Sprintf("The API cannot enumerate lists, so these names come from the audit log. A list that nobody has run or changed since %s is missing.",
		r.Since.Format(time.DateOnly))
}

// Warnings say why this search may have missed lists that the audit log does mention.
func (r Result) Warnings() []string {
	var warnings []string
	if len(r.overflowing) > 0 {
		warnings = append(warnings, fmt.Sprintf("On some days, such as %s, the audit log has more entries than the server will give. A list that was used only then may be missing.",
			r.overflowing[0].Format(time.DateOnly)))
	}
	if r.untried > 0 {
		warnings = append(warnings, fmt.Sprintf("The audit log has no field for a list's name, so its words were tried as names. The rarest %d were not tried, and a list may be missing.", r.untried))
	}
	for _, name := range r.unaddressable {
		warnings = append(warnings, fmt.Sprintf("The audit log mentions the list %q, which is left out because the API cannot address a list of that name. To manage it, rename it in the web interface, unless that has been done.", name))
	}
	return warnings
}

// Lists is Search with the reads of a manager, which keeps them.
func Lists(ctx context.Context, client *mpclient.Client, lists *publisher.Manager, since time.Time) (Result, error) {
	var mu sync.Mutex
	snapshots := map[string]*publisher.Snapshot{}
	result, err := Search(ctx, client, since, func(ctx context.Context, name string) error {
		snapshot, err := lists.Read(ctx, name)
		mu.Lock()
		defer mu.Unlock()
		snapshots[name] = snapshot
		return err
	})
	for _, name := range result.names {
		result.Lists = append(result.Lists, snapshots[name])
	}
	return result, err
}

// Reader reads a list, or gives mpclient.ErrListMissing. It is called
// concurrently, and once for each name.
type Reader func(ctx context.Context, name string) error

// Search looks for lists in the audit log from the day since, or over
// DefaultDays if since is zero.
func Search(ctx context.Context, client *mpclient.Client, since time.Time, read Reader) (Result, error) {
	from, to := mpclient.AuditDays(time.Now(), DefaultDays)
	if !since.IsZero() {
		from = since
	}
	if from.After(to) {
		return Result{}, fmt.Errorf("%s is in the future: give a day from which to search the audit log", from.Format(time.DateOnly))
	}
	log, err := client.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to})
	if err != nil {
		return Result{}, fmt.Errorf("the audit log, which names the lists, could not be read: %w", err)
	}

	s := search{reader: read, tried: map[string]outcome{}}
	if err := s.read(ctx, ranked(log.Entries, statedNames), true); err != nil {
		return Result{}, err
	}
	unexplained := s.withoutStatedName(log.Entries)
	for _, guess := range guesses {
		if err := s.guess(ctx, ranked(unexplained, guess)); err != nil {
			return Result{}, err
		}
	}

	result := s.result()
	result.names = withoutRespellings(ctx, client, result.names)
	result.Since, result.overflowing = from, log.Overflowing
	result.unaddressable = unaddressable(log.Entries)
	return result, nil
}

// Among returns those of the names that lists have, sorted. It needs no audit
// log, and fails if it cannot tell for one of them.
func Among(ctx context.Context, names []string, read Reader) ([]string, error) {
	s := search{reader: read, tried: map[string]outcome{}}
	if err := s.read(ctx, names, true); err != nil {
		return nil, err
	}
	result := s.result()
	if len(result.Failures) > 0 {
		return nil, result.Failures[0]
	}
	return result.names, nil
}

type search struct {
	reader  Reader
	tried   map[string]outcome
	untried int
}

type outcome struct {
	err error
	// stated says that an entry gave the name as a list's, so it is no guess.
	stated bool
}

func (s *search) read(ctx context.Context, names []string, stated bool) error {
	outcomes := make([]outcome, len(names))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallelReads)
	for i, name := range names {
		group.Go(func() error {
			err := s.reader(ctx, name)
			outcomes[i] = outcome{err, stated}
			if ctx.Err() != nil || errors.Is(err, mpclient.ErrSignIn) || mpclient.Status(err) == http.StatusUnauthorized {
				return err
			}
			return nil
		})
	}
	err := group.Wait()
	for i, name := range names {
		s.tried[name] = outcomes[i]
	}
	return err
}

func (s *search) guess(ctx context.Context, names []string) error {
	names = slices.DeleteFunc(names, func(name string) bool {
		_, tried := s.tried[name]
		return tried
	})
	for wrong := 0; len(names) > 0 && wrong < maxWrongGuesses; {
		batch := names[:min(len(names), maxWrongGuesses-wrong)]
		if err := s.read(ctx, batch, false); err != nil {
			return err
		}
		for _, name := range batch {
			if s.tried[name].err != nil {
				wrong++
			}
		}
		names = names[len(batch):]
	}
	s.untried += len(names)
	return nil
}

// withoutStatedName trusts a field only once it has led to a list: one called
// "list" may as well hold an id.
func (s *search) withoutStatedName(entries []mpclient.AuditEntry) []mpclient.AuditEntry {
	trusted := map[string]bool{}
	for _, entry := range entries {
		for field, text := range entry {
			if o := s.tried[text]; o.stated && o.err == nil && isNameField(field) {
				trusted[field] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(entries), func(entry mpclient.AuditEntry) bool {
		for field := range trusted {
			if entry[field] != "" {
				return true
			}
		}
		return false
	})
}

func (s *search) result() Result {
	result := Result{untried: s.untried}
	for _, name := range slices.Sorted(maps.Keys(s.tried)) {
		switch o := s.tried[name]; {
		case o.err == nil:
			result.names = append(result.names, name)
		case errors.Is(o.err, mpclient.ErrListMissing):
		case o.stated || mpclient.IsTransient(o.err):
			result.Failures = append(result.Failures, Failure{name, o.err})
		}
	}
	return result
}

// withoutRespellings keeps one name where a server that ignores letter case
// gives the same list for several, and prefers the name that the list has itself.
func withoutRespellings(ctx context.Context, client *mpclient.Client, names []string) []string {
	spellings := map[string]int{}
	for _, name := range names {
		spellings[series.Fold(name)]++
	}
	var kept []string
	byAnswer := map[string]string{}
	for _, name := range names {
		if spellings[series.Fold(name)] == 1 {
			kept = append(kept, name)
			continue
		}
		list, err := client.PeekList(ctx, name)
		if err != nil {
			kept = append(kept, name)
			continue
		}
		answer := series.Fold(name) + list.JSON()
		if byAnswer[answer] == "" || strings.Contains(answer, fmt.Sprintf(`"name":%q`, name)) {
			byAnswer[answer] = name
		}
	}
	kept = slices.AppendSeq(kept, maps.Values(byAnswer))
	slices.Sort(kept)
	return kept
}
