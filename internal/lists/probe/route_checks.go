package probe

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// verdict is what the probe learned about an assumed route.
type verdict int

const (
	undecided verdict = iota
	usable
	unusable
)

var errNoUpdate = errors.New("it takes a route that changes settings")

func noSuchRoute(err error) string {
	return fmt.Sprintf("no such route (status %d)", mpclient.Status(err))
}

// judge decides on a route by the effect of a write, not by its answer. A failure
// that may pass, or that a permission may explain, decides nothing.
func judge(v *verdict, answer error, tookEffect func() (bool, error)) (string, error) {
	if errors.Is(answer, mpclient.ErrNoRoute) {
		*v = unusable
		return `not tried, as the route is "none"`, nil
	}
	if endsProbe(answer) {
		return "", answer
	}
	shown, err := tookEffect()
	switch {
	case err != nil:
		return "", err
	case shown:
		*v = usable
		return "works", nil
	case answer == nil:
		*v = unusable
		return "answers without an error, but does nothing", nil
	case mpclient.IsRouteMissing(answer):
		*v = unusable
		return noSuchRoute(answer), nil
	}
	return "", answer
}

// tryDeleteRow goes by what rows publish, as their identities may change. It takes
// the oldest row, because deleting the last would not move identities that are positions.
func (p *probe) tryDeleteRow(ctx context.Context) (string, error) {
	before := p.list.Rows
	if len(identities(before)) < 2 {
		return "", errors.New("it takes two rows with identities of their own")
	}
	oldest, err := p.sample.row(0, 0)
	if err != nil {
		return "", err
	}
	target := identities(append(rowsFor(p.list, oldest), before...))[0]
	others := slices.DeleteFunc(slices.Clone(before), func(row mpclient.Row) bool { return row.Identity == target })

	result, err := judge(&p.deleteRow, p.api.DeleteRow(ctx, p.name, target), func() (bool, error) {
		return p.awaitContent(ctx, func(list *mpclient.List) bool { return len(list.Rows) < len(before) })
	})
	if p.deleteRow != usable {
		return result, err
	}
	if !holdsAll(p.list, others) {
		p.deleteRow = unusable
		return "UNSAFE: removes other rows too", nil
	}
	p.identityLog.note("deleting", others, p.list)
	return result, nil
}

// changeToShow returns a new value for one setting that the list's answer holds.
func (p *probe) changeToShow() (series.Settings, error) {
	for _, step := range []struct {
		setting series.Setting
		suffix  string
	}{{series.Description, "."}, {series.NumberFormat, "#"}, {series.DateFormat, " HH"}} {
		if text, ok := p.list.Settings[step.setting]; ok {
			return series.Settings{step.setting: text + step.suffix}, nil
		}
	}
	return nil, errors.New("the list's answer holds no setting that would show a change")
}

func (p *probe) awaitSettings(ctx context.Context, change series.Settings) (bool, error) {
	return p.awaitContent(ctx, func(list *mpclient.List) bool { return len(change.Differing(list.Settings)) == 0 })
}

// tryUpdateList sends what the provider would: the whole configuration, changed.
func (p *probe) tryUpdateList(ctx context.Context) (string, error) {
	change, err := p.changeToShow()
	if err != nil {
		return "", err
	}
	// Without a row, nothing would show whether rows survive.
	if len(p.list.Rows) == 0 {
		if _, err := p.addSample(ctx, 0, 0); err != nil {
			return "", err
		}
	}
	configuration, err := p.api.ListConfiguration(ctx, p.name)
	if err != nil {
		return "", err
	}

	before := p.list
	answer := p.api.UpdateList(ctx, configuration, before, change.Over(scratchSettings))
	result, err := judge(&p.updateList, answer, func() (bool, error) { return p.awaitSettings(ctx, change) })
	if p.updateList == usable && len(p.list.Rows) != len(before.Rows) {
		p.updateList = unusable
		return fmt.Sprintf("UNSAFE: turns %d rows into %d", len(before.Rows), len(p.list.Rows)), nil
	}
	if p.updateList == usable {
		p.identityLog.note("changing settings", before.Rows, p.list)
	}
	return result, err
}

// partialUpdate may empty the list, so it is the last write before the clean-up.
func (p *probe) partialUpdate(ctx context.Context) (string, error) {
	if p.updateList != usable {
		return "", errNoUpdate
	}
	change, err := p.changeToShow()
	if err != nil {
		return "", err
	}
	before, bare := p.list, &mpclient.List{Name: p.name}
	if err := p.api.UpdateList(ctx, bare, bare, change); err != nil {
		return "", err
	}
	shown, err := p.awaitSettings(ctx, change)
	switch {
	case !shown:
		return "does nothing", err
	case len(p.list.Rows) < len(before.Rows) || len(change.Over(before.Settings).Differing(p.list.Settings)) > 0:
		return "drops what it leaves out", nil
	}
	return "keeps what it leaves out", nil
}
