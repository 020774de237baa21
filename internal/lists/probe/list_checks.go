package probe

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
	"terraform-provider-marketplace/internal/series"
)

// scratchSettings differ from what a server is likely to default to.
var scratchSettings = series.Settings{
	series.Description:  "Made by marketplace-probe; safe to delete",
	series.Format:       "csv",
	series.Delimiter:    "\t",
	series.Header:       "true",
	series.DateFormat:   "dd.MM.yyyy",
	series.NumberFormat: "###.####",
}

// missingList comes first, so that it also proves the sign-in and the name unused.
func (p *probe) missingList(ctx context.Context) (string, error) {
	_, err := p.api.PeekList(ctx, p.name)
	switch {
	case errors.Is(err, mpclient.ErrListMissing):
		return fmt.Sprintf("status %d", mpclient.Status(err)), nil
	case err == nil:
		return "", errors.New("the server says that the scratch list exists already")
	}
	return "", withNextStep(err)
}

func withNextStep(err error) error { return fmt.Errorf("%w%s", err, signin.NextStep(err)) }

func (p *probe) chooseSample(ctx context.Context) (string, error) {
	if err := p.sample.complete(ctx, p.api); err != nil {
		return "", fmt.Errorf("%w; choose what you subscribe to with -feed, -key and -columns", err)
	}
	return fmt.Sprintf("%d keys of %s", len(p.sample.keys), p.sample.feed), nil
}

func (p *probe) feedDefinition(ctx context.Context) (string, error) {
	_, err := p.api.Feed(ctx, p.sample.feed)
	return served(err)
}

func (p *probe) feedList(ctx context.Context) (string, error) {
	_, err := p.api.Feeds(ctx)
	return served(err)
}

func served(err error) (string, error) {
	if mpclient.IsRouteMissing(err) {
		return noSuchRoute(err), nil
	}
	return "served", err
}

func (p *probe) create(ctx context.Context) (string, error) {
	err := p.api.CreateList(ctx, p.name, scratchSettings)
	if p.mayExist = err == nil || mpclient.IsUnclear(err); err != nil {
		return "", withNextStep(err)
	}
	if shown, err := p.await(ctx, exists); !shown {
		return "", errors.Join(err, errors.New("the new list does not show; try a longer -wait"))
	}

	var notes []string
	for _, setting := range slices.Sorted(maps.Keys(scratchSettings)) {
		if text, ok := p.list.Settings[setting]; !ok {
			notes = append(notes, fmt.Sprintf("%s left out", setting))
		} else if !setting.Same(text, scratchSettings[setting]) {
			notes = append(notes, fmt.Sprintf("%s changed to %q", setting, text))
		}
	}
	fields, _ := p.answers.fields()
	if strings.EqualFold(string(fields[string(series.Delimiter)]), `"tab"`) {
		notes = append(notes, "delimiter as a name")
	}
	if string(fields[string(series.Header)]) == "true" {
		notes = append(notes, "header without quotes")
	}
	if len(notes) == 0 {
		return asSent, nil
	}
	return strings.Join(notes, ", "), nil
}

// emptyShape looks at the answer that create waited for.
func (p *probe) emptyShape(context.Context) (string, error) { return p.answers.rowsShape(), nil }
