package report

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// The look-ups are a courtesy, and must not hold a review up.
const (
	lookUpTime      = 30 * time.Second
	parallelLookUps = 8
	mostPatterns    = 100
	mostKeyPages    = 12
	exampleKeys     = 5
	auditDays       = 30
	latestEdits     = 5
)

// LookUp asks the server for the facts of a plan, and only reads. It returns
// those that it could get, and the first error.
func LookUp(ctx context.Context, client *mpclient.Client, plan *tfplan.Plan) (Facts, error) {
	ctx, cancel := context.WithTimeout(ctx, lookUpTime)
	defer cancel()
	l := lookUp{client: client, facts: Facts{Matches: map[series.Key]Match{}, Edits: map[string][]mpclient.AuditChange{}, Existing: map[string]bool{}}}
	var group errgroup.Group
	group.SetLimit(parallelLookUps)

	var edited, created []string
	patterns, count := map[string][]series.Series{}, 0
	for _, list := range plan.Lists {
		for _, c := range list.Changes {
			if isLookedUp(c) && count < mostPatterns {
				feed := series.Fold(c.Series.Feed)
				patterns[feed], count = append(patterns[feed], c.Series), count+1
			}
		}
		if list.Name == "" || list.SensitiveName {
			continue
		}
		if list.UndoneEdits() > 0 || plan.Errored && !list.Changed() {
			edited = append(edited, list.Name)
		}
		if list.Action == tfplan.Create {
			created = append(created, list.Name)
		}
	}

	if len(edited) > 0 {
		group.Go(func() error { return l.editors(ctx, edited) })
	}
	for _, ofFeed := range patterns {
		group.Go(func() error { return l.matches(ctx, ofFeed) })
	}
	for _, name := range created {
		group.Go(func() error { return l.existence(ctx, name) })
	}
	err := group.Wait()
	return l.facts, err
}

type lookUp struct {
	client *mpclient.Client
	mu     sync.Mutex
	facts  Facts
}

func (l *lookUp) editors(ctx context.Context, lists []string) error {
	from, to := mpclient.AuditDays(time.Now(), auditDays)
	log, err := l.client.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to})
	if err != nil {
		return fmt.Errorf("the audit log could not be read: %w", err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, list := range lists {
		l.facts.Edits[list] = log.Changes(list, latestEdits)
	}
	return nil
}

func (l *lookUp) existence(ctx context.Context, list string) error {
	_, err := l.client.PeekList(ctx, list)
	if errors.Is(err, mpclient.ErrListMissing) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("the list %q could not be looked for: %w", list, err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.facts.Existing[list] = true
	return nil
}

// matches takes patterns of one feed.
func (l *lookUp) matches(ctx context.Context, patterns []series.Series) error {
	feed := patterns[0].Feed
	keys, err := l.client.Keys(ctx, feed, mpclient.KeysQuery{MaxRequests: mostKeyPages})
	if err != nil {
		return fmt.Errorf("the keys of the feed %q could not be read: %w", feed, err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, pattern := range patterns {
		l.facts.Matches[pattern.Key()] = match(pattern.Text, keys)
	}
	return nil
}

// match assumes that a pattern must match a whole key: one of its values, or all of them joined.
func match(pattern string, keys mpclient.Keys) Match {
	// Alone first, as "a)(b" is no pattern but compiles in a group.
	_, aloneErr := regexp.Compile(pattern)
	whole, err := regexp.Compile("^(?:" + pattern + ")$")
	if aloneErr != nil || err != nil {
		return Match{Unreadable: true}
	}
	var matched []string
	for _, values := range keys.Values {
		if key := series.JoinKeys(values); slices.ContainsFunc(values, whole.MatchString) || len(values) > 1 && whole.MatchString(key) {
			matched = append(matched, key)
		}
	}
	slices.Sort(matched)
	return Match{Count: len(matched), Examples: slices.Clone(matched[:min(len(matched), exampleKeys)]), Partial: !keys.Complete}
}
