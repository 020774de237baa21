package mockcmd

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// feedVerbs are what the vendor does to its data. No list's rows change.
var feedVerbs = []editVerb{
	{"publish", "Give a key values that move with the clock", []string{"FEED", "KEY", "RHYTHM"}, []string{"days-late", "first"}, edit.publish},
	{"end", "End a key's values on a day, such as 30d ago", []string{"FEED", "KEY", "DAY"}, nil, edit.end},
	{"drop-key", "Take a key out of its feed", []string{"FEED", "KEY"}, nil, edit.dropKey},
	{"drop-column", "Take a column out of its feed", []string{"FEED", "COLUMN"}, nil, edit.dropColumn},
	{"retire", "Take a feed away from the account", []string{"FEED"}, nil, edit.retire},
}

// parseDay reads a date, or a number of days before today. Blank is the zero time.
func parseDay(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	if number, isAge := strings.CutSuffix(text, "d"); isAge {
		if days, err := strconv.ParseUint(number, 10, 15); err == nil {
			return time.Now().UTC().AddDate(0, 0, -int(days)), nil
		}
	}
	day, err := time.Parse(time.DateOnly, text)
	if err != nil || day.Year() < 1900 {
		return day, fmt.Errorf("%q is no day: write a date since 1900 such as 2025-03-31, or 30d for 30 days ago", text)
	}
	return day, nil
}

func (e edit) publish() (string, error) {
	key, err := e.mock.SplitKey(e.args[0], e.args[1])
	if err != nil {
		return "", err
	}
	moving := movingData{Key: key, Rhythm: e.args[2], DaysLate: e.daysLate, First: e.first}
	return fmt.Sprintf("%s %s now has %s values.", e.args[0], e.args[1], e.args[2]), moving.addTo(e.mock, e.args[0])
}

func (e edit) end() (string, error) {
	key, err := e.mock.SplitKey(e.args[0], e.args[1])
	if err != nil {
		return "", err
	}
	last, err := parseDay(e.args[2])
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%s %s has no value after %s.", e.args[0], e.args[1], last.Format(time.DateOnly)), e.mock.EndSeries(e.args[0], key, last)
}

func (e edit) dropKey() (string, error) {
	key, err := e.mock.SplitKey(e.args[0], e.args[1])
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%s no longer has the key %s.", e.args[0], e.args[1]), e.mock.RemoveKey(e.args[0], key)
}

func (e edit) dropColumn() (string, error) {
	return fmt.Sprintf("%s no longer has the column %s.", e.args[0], e.args[1]), e.mock.RemoveColumn(e.args[0], e.args[1])
}

func (e edit) retire() (string, error) {
	feed, err := e.mock.Feed(e.args[0])
	if err != nil {
		return "", err
	}
	e.mock.RemoveFeed(feed.Name)
	return fmt.Sprintf("The account no longer has the feed %s.", feed.Name), nil
}
