package forge

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// KeepComment makes the Markdown the one comment of a configuration on a request.
// scope is the configuration's Scope.
func KeepComment(ctx context.Context, host Host, number int, scope, markdown string) error {
	if err := keepComment(ctx, host, number, marker(scope), markdown); err != nil {
		return fmt.Errorf("the comment on request %d was not written: %w", number, err)
	}
	return nil
}

func keepComment(ctx context.Context, host Host, number int, marker, markdown string) error {
	own, err := host.ownComments(ctx, number)
	if err != nil {
		return err
	}
	body := newPostable(marker + "\n" + markdown)
	switch i := slices.IndexFunc(own, func(c comment) bool { return strings.HasPrefix(c.body, marker) }); {
	case i < 0:
		return host.addComment(ctx, number, body)
	case own[i].body != string(body):
		return host.editComment(ctx, number, own[i].id, body)
	}
	return nil
}

// marker begins a configuration's comment. The root's is that of the released scripts.
func marker(scope string) string {
	if scope == "" {
		return "<!-- marketplace plan -->"
	}
	return "<!-- marketplace plan " + url.PathEscape(scope) + " -->"
}
