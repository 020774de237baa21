package backup

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
)

// checksum is taken over the answers' values and not their bytes, so that it outlasts
// another encoding, other line ends, spacing, escapes and order of fields. Backups
// store it, so its method never changes.
func checksum(served mpclient.ServedList) (string, error) {
	hash := sha256.New()
	for _, answer := range []json.RawMessage{served.List, served.Configuration} {
		decoder := json.NewDecoder(bytes.NewReader(answer))
		decoder.UseNumber()
		var value any
		if err := decoder.Decode(&value); err != nil {
			return "", err
		}
		writeValue(hash, value)
	}
	return fmt.Sprintf("sha256:%x", hash.Sum(nil)), nil
}

// writeValue has a form of its own, as a later Go may escape JSON otherwise.
func writeValue(w io.Writer, value any) {
	switch value := value.(type) {
	case map[string]any:
		fmt.Fprintf(w, "{%d:", len(value))
		for _, name := range slices.Sorted(maps.Keys(value)) {
			writeValue(w, name)
			writeValue(w, value[name])
		}
	case []any:
		fmt.Fprintf(w, "[%d:", len(value))
		for _, item := range value {
			writeValue(w, item)
		}
	case string:
		fmt.Fprintf(w, `"%d:%s`, len(value), value)
	case nil:
		fmt.Fprint(w, "null,")
	default:
		fmt.Fprint(w, value, ",")
	}
}
