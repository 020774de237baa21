package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// The look-ups are a courtesy, and must not hold a review up.
const (
	lookUpTime      = 30 * time.Second
	parallelLookUps = 8
	mostSeries      = 200
	mostPatterns    = 100
	mostKeyPages    = 12
	exampleKeys     = 5
	auditDays       = 30
	latestEdits     = 5
)

// Questions are what one account can be asked about a plan.
type Questions struct {
	edited, created []tfplan.ListID
	patterns, keys  []question
	// skipped counts the keys beyond the limit.
	skipped int
}

type question struct {
	Subject
	health.Target
}

// QuestionsOn returns the questions for the account of the environment. Where
// a plan has several accounts, the lists of the others are left out.
func QuestionsOn(plan *tfplan.Plan) Questions {
	var q Questions
	if plan == nil {
		return q
	}
	lists := filter(plan.Lists, func(list tfplan.List) bool {
		return slices.Contains(plan.AccountsOfEnvironment, list.Account)
	})
	for _, list := range lists {
		if list.Name == "" || list.SensitiveName {
			continue
		}
		if wasEdited(plan, list) {
			q.edited = append(q.edited, list.ID())
		}
		// A merge has found those that exist.
		if list.Action == tfplan.Create && !plan.Merged {
			q.created = append(q.created, list.ID())
		}
	}

	seen := map[Subject]bool{}
	for _, effect := range []tfplan.Effect{tfplan.Removal, tfplan.Addition} {
		for _, list := range filter(lists, writes) {
			for _, c := range list.Changes {
				if c.Effect != effect {
					continue
				}
				if subject, ok := subjectOf(list, c); ok && !seen[subject] {
					seen[subject] = q.add(subject, c)
				}
			}
		}
	}
	return q
}

// wasEdited reports whether a report shows an edit of the list.
func wasEdited(plan *tfplan.Plan, list tfplan.List) bool {
	isOfEdit := func(c tfplan.Conflict) bool { return c.Kind != tfplan.ImportDiffers && !c.Kind.NeedsImport() }
	return list.UndoneEdits() > 0 || slices.ContainsFunc(list.Conflicts, isOfEdit) || len(standingEditsOf(plan, &list)) > 0
}

func (q *Questions) add(subject Subject, c tfplan.Change) (isCounted bool) {
	asked := question{subject, health.Target{Series: c.Series, Columns: c.From.Union(c.To)}}
	switch {
	case c.Series.Kind == series.Pattern:
		if len(q.patterns) < mostPatterns {
			q.patterns = append(q.patterns, asked)
		}
	case c.Importing || c.Sensitive != tfplan.Nothing:
		return false
	case len(q.keys) < mostSeries:
		q.keys = append(q.keys, asked)
	default:
		q.skipped++
	}
	return true
}

// IsEmpty reports whether there is nothing to ask.
func (q Questions) IsEmpty() bool {
	return len(q.edited)+len(q.created)+len(q.patterns)+len(q.keys) == 0
}

// LookUp asks the server, and only reads. It returns the facts that it could get, and the first error.
func (q Questions) LookUp(ctx context.Context, config mpclient.Config) (Facts, error) {
	ctx, cancel := context.WithTimeout(ctx, lookUpTime)
	defer cancel()
	config.ReadOnly, config.MaxRetries = true, min(config.MaxRetries, 1)
	l := lookUp{client: mpclient.New(config), facts: Facts{
		Account: AccountOf(config), Skipped: q.skipped,
		Matches: map[Subject]Match{}, Health: map[Subject]*health.Verdict{},
		Edits: map[tfplan.ListID][]mpclient.AuditChange{}, Existing: map[tfplan.ListID]bool{},
	}}
	var group errgroup.Group
	group.SetLimit(parallelLookUps)
	if len(q.edited) > 0 {
		group.Go(func() error { return l.editors(ctx, q.edited) })
	}
	if len(q.keys) > 0 {
		group.Go(func() error { return l.lastValues(ctx, q.keys) })
	}
	for _, ofFeed := range groupBy(q.patterns, func(p question) string { return p.series.Feed }) {
		group.Go(func() error { return l.matches(ctx, ofFeed) })
	}
	for _, list := range q.created {
		group.Go(func() error { return l.existence(ctx, list) })
	}
	err := group.Wait()
	return l.facts, err
}

// AccountOf returns the account that a client would sign in to.
func AccountOf(config mpclient.Config) Account {
	return Account{Host: config.Endpoint.Host, Username: config.Username}
}

type lookUp struct {
	client *mpclient.Client
	mu     sync.Mutex
	facts  Facts
}

func (l *lookUp) editors(ctx context.Context, lists []tfplan.ListID) error {
	from, to := mpclient.AuditDays(time.Now(), auditDays)
	log, err := l.client.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to})
	if err != nil {
		return fmt.Errorf("the audit log could not be read: %w", err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, list := range lists {
		l.facts.Edits[list] = log.Changes(list.Name, latestEdits)
	}
	return nil
}

func (l *lookUp) existence(ctx context.Context, list tfplan.ListID) error {
	_, err := l.client.PeekList(ctx, list.Name)
	if errors.Is(err, mpclient.ErrListMissing) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("the list %q could not be looked for: %w", list.Name, err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.facts.Existing[list] = true
	return nil
}

func (l *lookUp) lastValues(ctx context.Context, keys []question) error {
	targets := make([]health.Target, len(keys))
	for i, key := range keys {
		targets[i] = key.Target
	}
	verdicts, err := health.NewChecker(l.client, catalog.New(l.client)).Check(ctx, targets)
	l.mu.Lock()
	defer l.mu.Unlock()
	for i, verdict := range verdicts {
		l.facts.Health[keys[i].Subject], err = verdict, cmp.Or(err, verdict.Err)
	}
	if err != nil {
		return fmt.Errorf("the last values of some series could not be read: %w", err)
	}
	return nil
}

// matches takes patterns of one feed.
func (l *lookUp) matches(ctx context.Context, patterns []question) error {
	feed := patterns[0].Series.Feed
	keys, err := l.client.Keys(ctx, feed, mpclient.KeysQuery{MaxRequests: mostKeyPages})
	if err != nil {
		return fmt.Errorf("the keys of the feed %q could not be read: %w", feed, err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, pattern := range patterns {
		l.facts.Matches[pattern.Subject] = match(pattern.Series.Text, keys)
	}
	return nil
}

func match(pattern string, keys mpclient.Keys) Match {
	matching, err := health.Matching(pattern, keys.Values)
	if err != nil {
		return Match{Unreadable: true}
	}
	matched := make([]string, len(matching))
	for i, values := range matching {
		matched[i] = series.JoinKeys(values)
	}
	slices.Sort(matched)
	return Match{Count: len(matched), Examples: slices.Clone(matched[:min(len(matched), exampleKeys)]), Partial: !keys.Complete}
}
