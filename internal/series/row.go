package series

import (
	"bytes"
	"encoding/json"
	"maps"
)

// Row is one row of a list, as served or as posted.
type Row struct {
	Type, Feed string
	// Columns are joined by commas.
	Columns string
	// KeysMap holds key name → value. A served row may have Keys instead: the
	// values, joined in a way that the server does not state.
	KeysMap map[string]string
	Keys    string
	Pattern string
	// Identity and TSID are the server's, and are never posted.
	Identity, TSID string
	// Extra holds the fields that we do not manage, such as companyMdColumns.
	Extra map[string]json.RawMessage
}

// String returns the row as it would be posted.
func (r Row) String() string { return string(encode(r.Posted())) }

// Posted returns the fields of the row in a request.
func (r Row) Posted() map[string]json.RawMessage {
	fields := map[string]json.RawMessage{"columns": encode(r.Columns), "feedName": encode(r.Feed), "type": encode(r.Type)}
	switch {
	case len(r.KeysMap) > 0:
		fields["keysMap"] = encode(r.KeysMap)
	case r.Pattern != "":
		fields["pattern"] = encode(r.Pattern)
	case r.Keys != "":
		fields["keys"] = encode(r.Keys)
	}
	maps.Copy(fields, r.Extra)
	return fields
}

// encode leaves "<" and "&" as they are, because people read these rows in messages.
func encode[T string | map[string]string | map[string]json.RawMessage](value T) json.RawMessage {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // these types cannot fail
	return bytes.TrimSpace(out.Bytes())
}
