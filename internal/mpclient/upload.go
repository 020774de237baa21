package mpclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/text/moment"

	"github.com/google/uuid"
)

// ErrUploadUnknown is an upload that may or may not have been stored.
var ErrUploadUnknown = errors.New("the outcome is unknown")

// lastLookLimit is how long the search for an upload may outlast its caller.
const lastLookLimit = 5 * time.Second

// Upload is a zip of CDF or CMF files for a feed.
type Upload struct {
	DataProvider, Feed string
	// ID names the upload among the feed's files: see NewUploadID.
	ID  string
	Zip []byte
	// Partial keeps the stored value where a cell is blank, in place of NaN.
	Partial bool
}

// NewUploadID returns a file name that no upload has had.
func NewUploadID() string {
	return fmt.Sprintf("terraform_%s_%.8s.zip", time.Now().UTC().Format("20060102_150405"), uuid.NewString())
}

// Upload sends a zip, telling progress how it goes. It sends again only after a
// 429, which stores nothing. After an unclear result it looks for the upload among
// the feed's files, and gives ErrUploadUnknown if it is not there.
func (c *Client) Upload(ctx context.Context, u Upload, progress func(string)) error {
	r := transport.Request{
		Method: http.MethodPost, Path: transport.Path("providers", u.DataProvider, "items"),
		Query:       withParameters(url.Values{}, map[string]string{"id": u.ID, "feed": u.Feed, "type": "cf", "partial": flag(u.Partial)}),
		ContentType: mimeBytes, Body: u.Zip, Write: true,
	}
	for attempt := 0; ; attempt++ {
		progress(fmt.Sprintf("Sending %s, of %d bytes", u.ID, len(u.Zip)))
		err := c.transport.Send(ctx, r)
		if IsUnclear(err) {
			progress("The upload had no clear answer: looking for it among the feed's files")
			return c.confirmUpload(ctx, u, cmp.Or(context.Cause(ctx), err))
		}
		if Status(err) != http.StatusTooManyRequests || attempt >= c.maxRetries {
			return err
		}
		if err := pause(ctx, Backoff(attempt, err)); err != nil {
			return err
		}
	}
}

func (c *Client) confirmUpload(ctx context.Context, u Upload, cause error) error {
	// An upload that was stored must reach state even if the run was interrupted.
	lookCtx, release := WithGrace(ctx, lastLookLimit)
	defer release()

	// Two days cover any zone in which the server may read the date.
	recent := ItemsQuery{From: moment.DateOf(time.Now().Add(-2 * day))}
	found, err := lookFor(lookCtx, func() (bool, error) {
		items, err := c.Items(lookCtx, u.Feed, recent)
		return slices.ContainsFunc(items, func(item Item) bool { return item.ID == u.ID }), err
	})
	switch {
	case found:
		return nil
	case err != nil:
		return fmt.Errorf("%w: %w; looking for %s among the feed's files then failed too: %w", ErrUploadUnknown, cause, u.ID, err)
	}
	return fmt.Errorf("%w: %w; %s is not among the feed's files, but may still arrive", ErrUploadUnknown, cause, u.ID)
}
