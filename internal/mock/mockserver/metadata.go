package mockserver

import (
	"maps"
	"slices"
	"strings"
)

// descriptionField is the metadata that a time series' header quotes.
const descriptionField = "Description"

// SetMetadata replaces the metadata of a key, and gives the feed the key if it
// is new. The field "Description" also shows in the headers of time series.
func (s *Server) SetMetadata(feedName string, key []string, fields map[string]string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, err := s.feedWithKey(feedName, key)
	if err != nil {
		return err
	}
	s.addKey(f.Name, key)
	s.data().metadata[refer(f.Name, key)] = maps.Clone(fields)
	return nil
}

func (m *market) description(f *feed, key []string) string {
	if description := m.metadata[refer(f.Name, key)][descriptionField]; description != "" {
		return description
	}
	return f.DataSource + ", " + strings.Join(f.KeyNames, ";") + ": " + strings.Join(key, ";")
}

func (s *Server) getMetadata(c call, f *feed) response {
	p := c.params()
	keys := p.keys(f)
	if p.err != nil {
		return badRequest(p.err)
	}

	described := make([]map[string]string, len(keys))
	union := map[string]string{}
	for i, key := range keys {
		described[i] = map[string]string{}
		maps.Copy(described[i], s.data().metadata[refer(f.Name, key)])
		described[i][descriptionField] = s.data().description(f, key)
		maps.Copy(union, described[i])
	}
	names := sortedKeys(union)
	t := table{fields: slices.Concat(f.KeyNames, names)}
	for i, key := range keys {
		record := slices.Clone(key)
		for _, name := range names {
			record = append(record, described[i][name])
		}
		t.add(record...)
	}
	return s.tabulate(c, "metadata", t)
}
