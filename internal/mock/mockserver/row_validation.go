package mockserver

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// sentRow is a row in the body of a POST or PUT.
type sentRow struct {
	Type             scalar            `json:"type"`
	Feed             scalar            `json:"feedName"`
	Keys             scalar            `json:"keys"`
	KeysMap          map[string]scalar `json:"keysMap"`
	Pattern          scalar            `json:"pattern"`
	Columns          scalar            `json:"columns"`
	CompanyMdColumns scalar            `json:"companyMdColumns"`
	Identity         scalar            `json:"identity"`
	TSID             scalar            `json:"tsid"`
}

// validRow checks a row against its feed. Patterns are not compiled, because
// the service's dialect is not Go's.
func (s *Server) validRow(sent sentRow) (storedRow, error) {
	r := storedRow{Row: Row{
		Type:             sent.Type.value,
		Feed:             sent.Feed.value,
		Pattern:          sent.Pattern.value,
		Columns:          sent.Columns.value,
		CompanyMdColumns: sent.CompanyMdColumns.value,
	}}
	f, err := s.subscribedFeed(r.Feed)
	if err != nil {
		return r, err
	}
	if _, err := f.columns(r.Columns); err != nil {
		return r, err
	}

	hasKeys := len(sent.KeysMap) > 0 || sent.Keys.value != ""
	switch {
	case r.Type == typeWild && r.Pattern != "" && !hasKeys:
		return r, nil
	case r.Type != typeTS || r.Pattern != "" || !hasKeys:
		return r, errors.New("a row has either type TS and keysMap, or type WILD and pattern")
	case len(sent.KeysMap) > 0:
		r.keyNames, r.Keys, err = f.orderKeys(sent.KeysMap)
	default:
		r.Keys, err = f.splitKeys(sent.Keys.value, s.keySeparator())
	}
	if err != nil {
		return r, err
	}
	if _, known := f.key(r.Keys); !known && s.vary.StrictKeys {
		return r, fmt.Errorf("feed %s has no key %q", f.Name, strings.Join(r.Keys, ";"))
	}
	return r, nil
}

// columns returns the feed's spelling of a comma list of columns.
func (f *feed) columns(list string) ([]string, error) {
	names := splitNames(list)
	if len(names) == 0 {
		return nil, errors.New("no column is named")
	}
	for i, name := range names {
		var err error
		if names[i], err = f.column(name); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// orderKeys puts the names and values of a keysMap in the feed's order.
func (f *feed) orderKeys(keys map[string]scalar) (names, values []string, err error) {
	names, values = make([]string, len(f.KeyNames)), make([]string, len(f.KeyNames))
	for _, name := range sortedKeys(keys) {
		i, err := f.keyIndex(name)
		if err != nil {
			return nil, nil, err
		}
		names[i], values[i] = name, keys[name].value
	}
	if len(keys) != len(values) || slices.Contains(values, "") {
		return nil, nil, f.keyCountError()
	}
	return names, values, nil
}

// splitKeys undoes the joining of key values in a row that was served.
func (f *feed) splitKeys(joined, separator string) ([]string, error) {
	if len(f.KeyNames) == 1 {
		return []string{joined}, nil
	}
	if values := strings.Split(joined, separator); len(values) == len(f.KeyNames) {
		return values, nil
	}
	// A value holds the separator, so only the feed can tell where it ends.
	for _, key := range f.Keys {
		if strings.EqualFold(strings.Join(key, separator), joined) {
			return key, nil
		}
	}
	return nil, fmt.Errorf("%w, joined by %q", f.keyCountError(), separator)
}

func (f *feed) keyCountError() error {
	return fmt.Errorf("feed %s needs one value for each of its keys: %s", f.Name, strings.Join(f.KeyNames, ", "))
}
