package rowsattr

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// A packed map has one entry, under packedKey: the whole map as Terraform sends
// it, in MessagePack. That is sorted, as the framework compares packed maps, and
// in base64, as state is JSON.
const packedKey = "(packed)"

type entry struct{ key, text string }

func entriesOf(texts map[string]string) []entry {
	entries := make([]entry, 0, len(texts))
	for key, text := range texts {
		entries = append(entries, entry{key, text})
	}
	return entries
}

// decodeEntries reports false for a map that is null or unknown, or has such an entry.
func decodeEntries(raw []byte) (entries []entry, ok bool) {
	decoder := msgpack.NewDecoder(bytes.NewReader(raw))
	count, ok := decodeMapLength(decoder)
	if !ok {
		return nil, false
	}
	entries = make([]entry, 0, min(count, len(raw)))
	for range count {
		key, keyErr := decoder.DecodeString()
		code, _ := decoder.PeekCode()
		text, err := decoder.DecodeString()
		if keyErr != nil || err != nil || !msgpcode.IsString(code) {
			return nil, false
		}
		entries = append(entries, entry{key, text})
	}
	return entries, true
}

// decodeMapLength reports false if no map comes next. An object is a map too.
func decodeMapLength(decoder *msgpack.Decoder) (count int, ok bool) {
	if code, _ := decoder.PeekCode(); !msgpcode.IsFixedMap(code) && code != msgpcode.Map16 && code != msgpcode.Map32 {
		return 0, false
	}
	count, err := decoder.DecodeMapLen()
	return count, err == nil
}

func encodeEntries(entries ...entry) []byte {
	var raw bytes.Buffer // which never fails
	encoder := msgpack.NewEncoder(&raw)
	_ = encoder.EncodeMapLen(len(entries))
	for _, e := range entries {
		_, _ = encoder.EncodeString(e.key), encoder.EncodeString(e.text)
	}
	return raw.Bytes()
}

func packEntries(entries []entry) string {
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	return base64.StdEncoding.EncodeToString(encodeEntries(entries...))
}

func packTexts(texts map[string]string) map[string]string {
	return map[string]string{packedKey: packEntries(entriesOf(texts))}
}

// unpackTexts returns a map that is not packed as it is.
func unpackTexts(texts map[string]string) map[string]string {
	raw, err := base64.StdEncoding.DecodeString(texts[packedKey])
	entries, ok := decodeEntries(raw)
	if len(texts) != 1 || err != nil || !ok {
		return texts
	}
	unpacked := make(map[string]string, len(entries))
	for _, e := range entries {
		unpacked[e.key] = e.text
	}
	return unpacked
}

// packMap packs every map that has no unknown or null entry, so that a packed
// one cannot be mistaken for a user's.
func packMap(raw []byte) ([]byte, error) {
	if entries, ok := decodeEntries(raw); ok {
		return encodeEntries(entry{packedKey, packEntries(entries)}), nil
	}
	return raw, nil
}

func unpackMap(raw []byte) ([]byte, error) {
	if entries, _ := decodeEntries(raw); len(entries) == 1 && entries[0].key == packedKey {
		return base64.StdEncoding.DecodeString(entries[0].text)
	}
	return raw, nil
}

const anyName = "*"

// textMaps is the way from a list to the keys and patterns of its feeds.
var textMaps = []string{"rows", anyName, anyName}

// rewrite converts the values at the end of a way through MessagePack maps. All
// else stays byte for byte, and so does what is null or unknown on the way.
func rewrite(raw []byte, way []string, convert func([]byte) ([]byte, error)) ([]byte, error) {
	if len(way) == 0 {
		return convert(raw)
	}
	rest := bytes.NewReader(raw)
	decoder := msgpack.NewDecoder(rest)
	offset := func() int { return len(raw) - rest.Len() }
	count, ok := decodeMapLength(decoder)
	if !ok {
		return raw, nil
	}

	var rewritten []byte
	copied := 0
	for range count {
		name, err := decoder.DecodeString()
		start := offset()
		if err := errors.Join(err, decoder.Skip()); err != nil {
			return nil, err
		}
		if way[0] != anyName && way[0] != name {
			continue
		}
		member, err := rewrite(raw[start:offset()], way[1:], convert)
		if err != nil {
			return nil, err
		}
		rewritten, copied = append(append(rewritten, raw[copied:start]...), member...), offset()
	}
	return append(rewritten, raw[copied:]...), nil
}

// packJSON packs a list as state holds it. What it cannot read, it leaves for the
// framework to refuse.
func packJSON(raw []byte) []byte {
	var list map[string]json.RawMessage
	var rows map[string]map[string]map[string]*string
	if json.Unmarshal(raw, &list) != nil || json.Unmarshal(list["rows"], &rows) != nil {
		return raw
	}
	for _, kinds := range rows {
		for kind, texts := range kinds {
			entries := make([]entry, 0, len(texts))
			for key, text := range texts {
				if text != nil {
					entries = append(entries, entry{key, *text})
				}
			}
			if texts != nil && len(entries) == len(texts) {
				kinds[kind] = map[string]*string{packedKey: new(packEntries(entries))}
			}
		}
	}
	// Both were read as JSON just now, so both can be written.
	list["rows"], _ = json.Marshal(rows)
	packed, _ := json.Marshal(list)
	return packed
}
