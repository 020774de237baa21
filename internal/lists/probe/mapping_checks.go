package probe

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
)

const mappingRequest = `Open the list %s in the web interface, add a mapping to it,
and save it. Then type yes here, or anything else to go on without: `

// askForMapping has the user make a mapping, for which the API has no route.
func (p *probe) askForMapping(ctx context.Context) (string, error) {
	if !p.withMappings {
		return "not tried: add -mappings", nil
	}
	before, err := p.api.ListConfiguration(ctx, p.name)
	if err != nil {
		return "", err
	}
	if !p.console.agrees(ctx, fmt.Sprintf(mappingRequest, p.name)) {
		return "not tried, as the answer was not yes", nil
	}
	// Saving the list may have changed its rows too.
	if _, err := p.awaitContent(ctx, exists); err != nil {
		return "", err
	}
	after, err := p.api.ListConfiguration(ctx, p.name)
	switch {
	case err != nil:
		return "", err
	case after.JSON() == before.JSON():
		return "", errors.New("the list's configuration has not changed")
	case maps.Equal(after.Attachments(), before.Attachments()):
		return "UNEXPECTED: the configuration has changed, but not in a part that the provider takes for mappings", nil
	}
	p.attachments = after.Attachments()
	return fmt.Sprintf("shows in the configuration, which has %q", slices.Sorted(maps.Keys(p.attachments))), nil
}

// mappingSurvival looks at the list after tryUpdateList.
func (p *probe) mappingSurvival(ctx context.Context) (string, error) {
	switch {
	case p.attachments == nil:
		return "not tried: it takes a mapping made by hand", nil
	case p.updateList != usable:
		return "", errNoUpdate
	}
	configuration, err := p.api.ListConfiguration(ctx, p.name)
	if err != nil {
		return "", err
	}
	now := configuration.Attachments()
	for _, name := range slices.Sorted(maps.Keys(p.attachments)) {
		if now[name] != p.attachments[name] {
			p.updateList = unusable
			return fmt.Sprintf("UNSAFE: %q is lost or changed", name), nil
		}
	}
	return "kept", nil
}
