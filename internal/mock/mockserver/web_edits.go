package mockserver

import (
	"fmt"
	"slices"
	"strings"
)

// CheckRow returns the row that the web interface would make, or why it would
// refuse it. key joins several key values with ";", and is blank for a pattern.
func (s *Server) CheckRow(feedName, key, pattern, columns string) (Row, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, err := s.subscribedFeed(feedName)
	if err != nil {
		return Row{}, err
	}
	names, err := f.columns(columns)
	row := Row{Type: typeWild, Feed: f.Name, Pattern: pattern, Columns: strings.Join(names, ",")}
	if err != nil || key == "" {
		return row, err
	}
	values, err := f.splitKeys(key, ";")
	row.Type = typeTS
	row.Keys, _ = f.key(values)
	return row, err
}

// With returns the settings with one changed, which is named as the provider
// names it.
func (s Settings) With(name, value string) (Settings, error) {
	var sent sentSettings
	fields := map[string]*scalar{
		"description": &sent.Description, "format": &sent.Format, "delimiter": &sent.Delimiter,
		"header": &sent.Header, "date_format": &sent.DateFormat, "number_format": &sent.NumberFormat,
	}
	field, ok := fields[name]
	if !ok {
		return s, fmt.Errorf("there is no setting %q: choose from %s", name, strings.Join(sortedKeys(fields), ", "))
	}
	*field = scalar{value: value, given: true}
	return sent.over(s.orDefaults())
}

// AddMapping adds a mapping to a list, if it exists.
func (s *Server) AddMapping(name, mapping string) {
	s.edit(name, func(l *list) {
		for i := range l.configs {
			l.configs[i].mappings = append(slices.Clone(l.configs[i].mappings), mapping)
		}
		s.record(Colleague, EventUpdateList, name, "Added a mapping")
	})
}
