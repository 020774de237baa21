package mockserver

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

// decodeBody reads the JSON body of a request into v.
func decodeBody(c call, v any) error {
	if err := c.expect(mediaJSON); err != nil {
		return err
	}
	if err := json.Unmarshal(c.Body, v); err != nil {
		return fmt.Errorf("unreadable JSON: %w", err)
	}
	return nil
}

// scalar is a string that may have lost its quotes, as in a document that was
// served as loose JSON and is now sent back.
type scalar struct {
	value string
	// given is false for a member that was absent or null.
	given bool
	bare  bool
}

func (s *scalar) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case 'n':
		return nil
	case '{', '[':
		return errors.New("found an object or array where a string belongs")
	case '"':
		s.given = true
		return json.Unmarshal(data, &s.value)
	default:
		*s = scalar{value: string(data), given: true, bare: true}
		return nil
	}
}

// many is an array in any of the shapes that the server gives one. It is nil
// only if the member was absent.
type many[T any] []T

func (m *many[T]) UnmarshalJSON(data []byte) error {
	switch {
	case string(data) == `null` || string(data) == `""`:
		*m = many[T]{}
		return nil
	case bytes.HasPrefix(data, []byte("[")):
		return json.Unmarshal(data, (*[]T)(m))
	default:
		*m = make(many[T], 1)
		return json.Unmarshal(data, &(*m)[0])
	}
}
