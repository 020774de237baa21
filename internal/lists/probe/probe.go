package probe

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
)

const pollInterval = 500 * time.Millisecond

// probe is one run against one scratch list.
type probe struct {
	Options
	api     *mpclient.Client
	answers *recorder
	console console
	name    string

	// mayExist is set once the server may have created the list.
	mayExist bool
	// list is the latest read, and nil while the list does not show.
	list *mpclient.List
	// lag is the longest wait for a write that did show.
	lag time.Duration
	// patterns counts the pattern rows sent, so that each is a new series.
	patterns     int
	patternsWork bool
	// multiKeySample is set once the feed with several key names has been read.
	multiKeySample *sample
	witness        witness
	// attachments are those of the list once it has a mapping made by hand.
	attachments     map[string]string
	identityLog     identityLog
	auditHasEntries bool

	findings                          []finding
	updateList, deleteList, deleteRow verdict
}

type finding struct{ topic, result string }

// runChecks goes on after a check that fails, unless the rest depend on it.
func (p *probe) runChecks(ctx context.Context) error {
	const needed, optional = true, false
	for _, check := range []struct {
		topic  string
		needed bool
		try    func(context.Context) (string, error)
	}{
		{"A missing list", needed, p.missingList},
		{"Sample rows", needed, p.chooseSample},
		{"Feed definitions", optional, p.feedDefinition},
		{"The list of feeds", optional, p.feedList},
		{"Settings of a new list", needed, p.create},
		{"A list without rows", optional, p.emptyShape},
		{"A list of one row", needed, p.firstRow},
		{"A second row for a series", optional, p.secondRow},
		{"A row of several columns", optional, p.severalColumns},
		{"Another letter case", optional, p.letterCase},
		{"companyMdColumns", optional, p.companyColumns},
		{"Several key values", optional, p.severalKeys},
		{"A pattern row", optional, p.patternRow},
		{"A batch with a bad row", optional, p.badRow},
		{"Writes at the same time", optional, p.concurrentWrites},
		{"A key that the feed lacks", optional, p.unknownKey},
		{"What a pattern matches", optional, p.patternDialect},
		{"A pattern on several keys", optional, p.patternOnSeveralKeys},
		{"Keys in output with commas", optional, p.quoting},
		{"Deleting a row", optional, p.tryDeleteRow},
		{"A mapping made by hand", optional, p.askForMapping},
		{"Changing settings", optional, p.tryUpdateList},
		{"Mappings after that change", optional, p.mappingSurvival},
		{"Identities of other rows", optional, p.identityStability},
		{"An update with one setting", optional, p.partialUpdate},
		{"Pages of keys", optional, p.keyPaging},
		{"A comma list of keys", optional, p.keyList},
		{"Lists for several keys", optional, p.severalKeyLists},
		{"Values of an unknown key", optional, p.unknownKeyValues},
		{"The header of one series", optional, p.loneKeyHeader},
		{"No data", optional, p.noData},
		{"Insert times", optional, p.insertTimes},
		{"The audit log", optional, p.auditLog},
		{"The audit log's end date", optional, p.auditEndDate},
		{"Writes show in reads", optional, p.longestLag},
	} {
		result, err := check.try(ctx)
		switch {
		case ctx.Err() != nil:
			return errors.New("interrupted")
		case err != nil && (check.needed || endsProbe(err)):
			return fmt.Errorf("stopped at %q: %w", check.topic, err)
		case err != nil:
			result = "not seen: " + err.Error()
		}
		p.findings = append(p.findings, finding{check.topic, result})
	}
	return nil
}

// endsProbe includes a refused sign-in, as repeating one can lock the account.
func endsProbe(err error) bool {
	return mpclient.IsCancelled(err) || errors.Is(err, mpclient.ErrSignIn) || mpclient.Status(err) == http.StatusUnauthorized
}

// await reads the list until shows is true of it, or for as long as a write may
// take to show. shows gets nil for a list that the server says is missing.
func (p *probe) await(ctx context.Context, shows func(*mpclient.List) bool) (shown bool, err error) {
	for waited := time.Duration(0); ; waited += pollInterval {
		list, err := p.api.PeekList(ctx, p.name)
		if err != nil && !errors.Is(err, mpclient.ErrListMissing) {
			return false, err
		}
		if p.list = list; shows(list) {
			p.lag = max(p.lag, waited)
			return true, nil
		}
		if waited >= p.patience {
			return false, nil
		}
		if err := mpclient.Sleep(ctx, pollInterval); err != nil {
			return false, err
		}
	}
}

func exists(list *mpclient.List) bool { return list != nil }

// awaitContent is await for a list that must stay. Without an error, p.list is not nil.
func (p *probe) awaitContent(ctx context.Context, shows func(*mpclient.List) bool) (shown bool, err error) {
	last := p.list
	shown, err = p.await(ctx, func(list *mpclient.List) bool { return list != nil && shows(list) })
	if p.list == nil {
		p.list = last
		return false, errors.Join(err, errors.New("the list no longer shows"))
	}
	return shown, err
}

func (p *probe) longestLag(context.Context) (string, error) {
	if p.lag == 0 {
		return "at once", nil
	}
	return fmt.Sprintf("after up to %s", p.lag), nil
}
