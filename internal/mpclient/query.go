package mpclient

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// KeyCollisionError is a key that has the name of a route's own parameter.
type KeyCollisionError struct{ Key string }

func (e *KeyCollisionError) Error() string {
	return fmt.Sprintf("the key name %q is also a query parameter of this route, so the server could not tell them apart", e.Key)
}

// keyQuery turns key name → value into query parameters, unless one would
// override a parameter of the route.
func keyQuery(keys map[string]string, parameters ...string) (url.Values, error) {
	query := url.Values{}
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		if slices.ContainsFunc(parameters, func(p string) bool { return strings.EqualFold(p, name) }) {
			return nil, &KeyCollisionError{Key: name}
		}
		query.Set(name, keys[name])
	}
	return query, nil
}
