package catalog

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Problem is a kind of mistake that shows before anything is sent.
type Problem int

// The problems that Check finds. The first three are certain; the rest are doubts.
const (
	UnknownFeed Problem = iota
	WrongKeys
	UnknownColumn
	AbsentKey
	BadPattern
	NotChecked
)

// Certain reports whether the server is sure to refuse the series.
func (p Problem) Certain() bool { return p <= UnknownColumn }

// Finding is a problem with a series. For UnknownFeed and NotChecked it is the
// first series of its feed.
type Finding struct {
	Problem Problem
	Series  series.Series
	Err     error
}

// maxSuggestions bounds the keys of a feed that get a "did you mean": each costs
// a pass over all its keys.
const maxSuggestions = 10

// Check compares what the changes add with the feeds. changes come from Diff.
func (c *Catalog) Check(ctx context.Context, changes []series.Change) []Finding {
	var feeds []string
	byFeed := map[string][]series.Change{}
	for _, change := range changes {
		if change.From.Covers(change.To) {
			continue
		}
		feed := change.Series.Feed
		if byFeed[feed] == nil {
			feeds = append(feeds, feed)
		}
		byFeed[feed] = append(byFeed[feed], change)
	}

	var findings []Finding
	for _, feed := range feeds {
		findings = append(findings, c.checkFeed(ctx, byFeed[feed])...)
	}
	return findings
}

func (c *Catalog) checkFeed(ctx context.Context, changes []series.Change) []Finding {
	var findings []Finding
	note := func(problem Problem, target series.Series, err error) {
		if err != nil {
			findings = append(findings, Finding{problem, target, err})
		}
	}

	first := changes[0].Series
	feed, err := c.Feed(ctx, first.Feed)
	note(ProblemOf(err), first, err)

	var newKeys []series.Series
	for _, change := range changes {
		target := change.Series
		note(UnknownColumn, target, unknownColumn(feed, change.To.Minus(change.From)))
		switch {
		case len(change.From) > 0:
		case target.Kind == series.Pattern:
			note(BadPattern, target, checkPattern(target.Text))
		case err == nil:
			_, splitErr := series.SplitKeys(target.Text, feed.KeyNames)
			if note(WrongKeys, target, splitErr); splitErr == nil {
				newKeys = append(newKeys, target)
			}
		}
	}
	if len(newKeys) == 0 {
		return findings
	}

	absent, err := c.entry(first.Feed).keys.absent(ctx, c.client, feed, newKeys)
	if err != nil {
		note(NotChecked, first, fmt.Errorf("the keys of feed %q could not be looked up: %w", first.Feed, err))
	}
	for i, key := range absent {
		if i >= maxSuggestions {
			key.nearby = nil
		}
		note(AbsentKey, key.series, fmt.Errorf("the feed %q has no key %q yet%s", first.Feed, key.series.Text, didYouMean(key.series.Text, key.nearby)))
	}
	return findings
}

// ProblemOf sorts an error of Catalog.Feed or Catalog.Series.
func ProblemOf(err error) Problem {
	if _, ok := errors.AsType[*UnknownFeedError](err); ok {
		return UnknownFeed
	}
	if _, ok := errors.AsType[*LookupError](err); ok {
		return NotChecked
	}
	return WrongKeys
}

func unknownColumn(feed mpclient.Feed, columns series.Columns) error {
	unknown := columns.Minus(feed.Columns)
	if len(unknown) == 0 || len(feed.Columns) == 0 {
		return nil
	}
	const shown = 20
	known := strings.Join(feed.Columns[:min(len(feed.Columns), shown)], ", ")
	if len(feed.Columns) > shown {
		known += ", …"
	}
	return fmt.Errorf("the feed %q has no column %q (it has %s)%s", feed.Name, unknown[0], known, didYouMean(unknown[0], feed.Columns))
}
