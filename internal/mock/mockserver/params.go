package mockserver

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// params reads query parameters and keeps the first error, so that a handler
// can read them all and check once.
type params struct {
	query url.Values
	read  []string
	err   error
}

func (p *params) failf(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
}

func (p *params) text(name string) string {
	p.read = append(p.read, name)
	return p.query.Get(name)
}

func (p *params) require(names ...string) {
	for _, name := range names {
		if p.query.Get(name) == "" {
			p.failf("%s is required", name)
		}
	}
}

// unread returns the parameters that nothing has asked for, which on a feed's
// routes are its key names.
func (p *params) unread() []string {
	return slices.DeleteFunc(sortedKeys(p.query), func(name string) bool { return slices.Contains(p.read, name) })
}

func (p *params) integer(name string, fallback, minimum int) int {
	value := p.text(name)
	if value == "" {
		return fallback
	}
	n, err := strconv.ParseInt(value, 10, 32)
	if err != nil || int(n) < minimum {
		p.failf("%s must be a whole number of at least %d, not %q", name, minimum, value)
		return fallback
	}
	return int(n)
}

// choice returns one of the allowed values, or "" if the parameter is absent.
func (p *params) choice(name string, allowed ...string) string {
	value := p.text(name)
	if value != "" && !slices.Contains(allowed, value) {
		p.failf("%s must be one of %s, not %q", name, strings.Join(allowed, ", "), value)
	}
	return value
}

func (p *params) boolean(name string, fallback bool) bool {
	switch value := p.text(name); strings.ToLower(value) {
	case "":
	case "true":
		return true
	case "false":
		return false
	default:
		p.failf("%s must be true or false, not %q", name, value)
	}
	return fallback
}

// date returns midnight UTC of a yyyy-MM-dd parameter.
func (p *params) date(name string, fallback time.Time) time.Time {
	value := p.text(name)
	if value == "" {
		return fallback
	}
	t, err := time.Parse(time.DateOnly, value)
	if err != nil {
		p.failf("%s must be a date as yyyy-MM-dd, not %q", name, value)
	}
	return t
}

// moment reads an ISO 8601 date or date-time, in loc unless it has an offset.
// It is zero if the parameter is absent.
func (p *params) moment(name string, loc *time.Location) moment {
	value := p.text(name)
	if value == "" {
		return moment{}
	}
	m, err := parseMoment(value, loc)
	if err != nil {
		p.failf("%s: %w", name, err)
	}
	return m
}

// delimiter reads one character, or a name such as "tab".
func (p *params) delimiter(name, fallback string) string {
	value := delimiterCharacter(p.text(name))
	if value == "" {
		return fallback
	}
	if utf8.RuneCountInString(value) != 1 {
		p.failf("%s must be one character, not %q", name, value)
	}
	return value
}

// columns reads cols in the feed's spelling. Absent, it means every column.
func (p *params) columns(f *feed) []string {
	if p.text("cols") == "" {
		return f.Columns
	}
	columns, err := f.columns(p.text("cols"))
	if err != nil {
		p.failf("%w", err)
	}
	return columns
}
