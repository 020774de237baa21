package mpclient

import "fmt"

// HasRows reports whether the answer speaks of rows at all. The guide does not say
// whether a list's configuration does.
func (l *List) HasRows() bool { return l.doc.has("rows") }

// WithAttachments returns a copy of the list with those of the attachments that it
// lacks, for UpdateList to send.
func (l *List) WithAttachments(attachments map[string]string) (*List, error) {
	copied, own := *l, l.Attachments()
	for name, text := range attachments {
		field, err := parseJSON([]byte(text))
		if err != nil {
			return nil, fmt.Errorf("the field %q of the list cannot be sent: %w", name, err)
		}
		if own[name] == "" {
			copied.doc = copied.doc.withField(name, field)
		}
	}
	return &copied, nil
}
