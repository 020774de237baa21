package contract

import (
	"slices"
	"strconv"
	"strings"
)

// Notice is what a diagnostic of the provider tells the command.
type Notice int

const (
	// Other is a diagnostic that the command only shows.
	Other Notice = iota
	// ListExists says that a list to be created is on the server. Its detail gives the import.
	ListExists
	// SeriesExists says the same of a row resource's series.
	SeriesExists
	// ListGone says that a refresh found a whole list gone, where the plan does not
	// show that: for a row resource, or for a list that has repairs pending.
	ListGone
	// Edited quotes the audit log on a list that has drifted. It is missing when the log is.
	Edited
	// TooManyRemoved is the error of max_removed_rows.
	TooManyRemoved
	// NotRefreshed says that the provider's settings were unknown, so no edit can show.
	NotRefreshed
	// Forgotten says that destroying a list leaves it on the server.
	Forgotten
	// Account answers NameAccountVariable.
	Account
)

// Summary is the headline of a diagnostic about one list, as the words before and
// after the list's quoted name. A repository can carry a provider and a command of
// different releases, so these words stay.
type Summary struct{ before, after string }

// The summaries that the command recognises.
var (
	ListExistsSummary     = Summary{"The list ", " exists already"}
	ListGoneSummary       = Summary{"The list ", " is gone"}
	EditedSummary         = Summary{"The list ", " was changed outside Terraform"}
	TooManyRemovedSummary = Summary{"Too many rows would be removed from the list ", ""}
	ForgottenSummary      = Summary{"The list ", " is only forgotten"}
	LeftAloneSummary      = Summary{"The list ", " has rows that Terraform leaves alone"}
	DoubledSummary        = Summary{"The list ", " publishes columns twice"}
	PendingRepairsSummary = Summary{"An earlier apply left repairs pending in the list ", ""}
)

// NotRefreshedSummary is about no one list.
const NotRefreshedSummary = "Not refreshed"

const seriesExistsStart = "The row "

// SeriesExistsSummary is for a series, as messages name it.
func SeriesExistsSummary(series string) Summary {
	return Summary{seriesExistsStart + series + " of the list ", ListExistsSummary.after}
}

// For returns the summary with a list's name in it.
func (s Summary) For(list string) string { return s.before + strconv.Quote(list) + s.after }

// parse splits a summary at the last list that it names. A key, which comes
// before, may hold the same words.
func parse(text string) (summary Summary, list string, ok bool) {
	const lead = `he list `
	for end := len(text); ; {
		if end = strings.LastIndex(text[:end], lead+`"`); end < 0 {
			return Summary{}, "", false
		}
		before, rest := text[:end+len(lead)], text[end+len(lead):]
		if quoted, err := strconv.QuotedPrefix(rest); err == nil {
			list, err = strconv.Unquote(quoted)
			return Summary{before, rest[len(quoted):]}, list, err == nil
		}
	}
}

// ListOf returns the list that any of the provider's summaries names. A diagnostic
// has no address once its resource has left the configuration.
func ListOf(summary string) (name string, ok bool) {
	_, name, ok = parse(summary)
	return name, ok
}

// Classify says what a diagnostic's summary tells the command.
func Classify(summary string) Notice {
	if _, _, ok := AccountOf(summary); ok {
		return Account
	}
	switch s, _, _ := parse(summary); {
	case s == ForgottenSummary:
		return Forgotten
	case s == ListExistsSummary:
		return ListExists
	case s.after == ListExistsSummary.after && strings.HasPrefix(s.before, seriesExistsStart):
		return SeriesExists
	case s == ListGoneSummary:
		return ListGone
	case s == EditedSummary:
		return Edited
	case s == TooManyRemovedSummary:
		return TooManyRemoved
	case summary == NotRefreshedSummary:
		return NotRefreshed
	}
	return Other
}

// FromRefresh reports whether a plan has this warning only if it reads the list, as
// a refresh or an import does.
func FromRefresh(summary string) bool {
	s, _, _ := parse(summary)
	return summary == NotRefreshedSummary ||
		slices.Contains([]Summary{ListGoneSummary, EditedSummary, LeftAloneSummary, DoubledSummary, PendingRepairsSummary}, s)
}
