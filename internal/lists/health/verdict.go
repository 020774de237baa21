package health

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/series"
)

// Status is the health of a series. Its values are the words in reports.
type Status string

// The statuses.
const (
	FeedGone   Status = "feed_gone"
	ColumnGone Status = "column_gone"
	KeyGone    Status = "key_gone"
	NoMatch    Status = "no_match"
	NoValues   Status = "no_values"
	Stale      Status = "stale"
	Unknown    Status = "unknown"
	Live       Status = "live"
)

// Statuses returns those that make a finding, worst first.
func Statuses() []Status {
	return []Status{FeedGone, ColumnGone, KeyGone, NoMatch, NoValues, Stale, Unknown}
}

// Rank is lower for a worse finding.
func (s Status) Rank() int { return slices.Index(Statuses(), s) }

// IsDead reports whether the series is known to publish nothing, or less than its row asks for.
func (s Status) IsDead() bool { return s != Live && s != Unknown }

// Never is the StaleAfter of a series that may be silent for good.
const Never = math.MaxInt32

// Target is a series to check.
type Target struct {
	Series  series.Series
	Columns series.Columns
	// StaleAfter is how many days of silence the desk allows. Zero leaves that to the series' past.
	StaleAfter int
}

// RecentWeeks is how many weeks a verdict pictures.
const RecentWeeks = 16

// Verdict is the health of a target. For a pattern, it is that of its best key.
type Verdict struct {
	Status Status
	// LastValue is a day in UTC, or zero if no value is known.
	LastValue time.Time
	// Judgement and Weeks tell the past of a series that is not live.
	Judgement
	// Weeks says which had a value. The last is the seven days up to today.
	Weeks [RecentWeeks]bool
	// FeedIsLive says that some checked series of the feed is live by its own past.
	FeedIsLive bool

	// GoneColumns go with ColumnGone, NearFeed may go with FeedGone, and Err goes with Unknown.
	GoneColumns series.Columns
	NearFeed    string
	Err         error
}

// LastDate is LastValue as text, or blank.
func (v *Verdict) LastDate() string {
	if v.LastValue.IsZero() {
		return ""
	}
	return v.LastValue.Format(time.DateOnly)
}

// Describe says what was found, in a short phrase that may hold other people's text.
func (v *Verdict) Describe() string {
	switch v.Status {
	case FeedGone:
		if v.NearFeed != "" {
			return fmt.Sprintf("the account no longer has this feed, but it has %q", v.NearFeed)
		}
		return "the account no longer has this feed"
	case ColumnGone:
		return "the feed no longer has " + strings.Join(v.GoneColumns, ", ")
	case KeyGone:
		return "the feed no longer has this key"
	case NoMatch:
		return "the pattern matches no key"
	case NoValues:
		return "it has never had a value in these columns"
	case Stale:
		return "no value since " + v.LastDate()
	case Live:
		return "last value on " + v.LastDate()
	}
	return fmt.Sprint("it could not be checked: ", v.Err)
}

// verdictOn judges the values of one key.
func verdictOn(values []Value, staleAfter int, today Day) Verdict {
	if len(values) == 0 {
		return Verdict{Status: NoValues}
	}
	v := Verdict{Status: Live, LastValue: values[len(values)-1].Date.Time(), Judgement: Judge(values, today)}
	if staleAfter > 0 {
		v.Allowed = staleAfter
	}
	if v.IsStale() {
		v.Status = Stale
	}
	for _, value := range values {
		if weeksAgo := int(max(today-value.Date, 0)) / 7; weeksAgo < RecentWeeks {
			v.Weeks[RecentWeeks-1-weeksAgo] = true
		}
	}
	return v
}
