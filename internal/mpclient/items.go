package mpclient

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/text/moment"
)

const mimeBytes = "application/octet-stream"

// Why a feed's file is refused.
var (
	ErrChecksum    = errors.New("the file does not have the expected MD5")
	ErrHoldsSecret = errors.New("the file holds the password")
)

// ItemTypes returns the types by which a feed's files can be chosen.
func ItemTypes() Enumeration { return Enumeration{"all", "src", "cf", "delta"} }

// ItemsQuery chooses among a feed's files. What is left zero is no bound.
type ItemsQuery struct {
	Type        string
	From, To    moment.Moment
	Limit, Skip int
}

// Item is a file of a feed.
type Item struct {
	ID, Type, MD5, StoreTime string
	// Length is -1 when the server does not give it.
	Length int64
	// URL is built from the endpoint: the server's own is plain http on a former host.
	URL string
}

// Items lists a feed's files, oldest first. The server may cap an answer without
// saying so, so only one with nothing new ends the listing.
func (c *Client) Items(ctx context.Context, feed string, q ItemsQuery) ([]Item, error) {
	r := transport.Request{Path: transport.Path("feeds", feed, "items"), Query: withParameters(url.Values{}, map[string]string{
		"type":    ItemTypes().spell(q.Type),
		"time":    q.From.String(),
		"endtime": q.To.String(),
		"limit":   cmp.Or(positive(q.Limit), "-1"),
	})}

	var items []Item
	var tally Tally
	seen := map[Item]bool{}
	for skip := q.Skip; q.Limit == 0 || len(items) < q.Limit; {
		withParameters(r.Query, map[string]string{"skip": positive(skip)})
		page, err := c.itemsPage(ctx, r)
		if err != nil {
			return nil, err
		}
		before := len(items)
		for _, item := range page {
			if seen[item] || q.Limit > 0 && len(items) == q.Limit {
				continue
			}
			if err := tally.addTexts([]string{item.ID, item.Type, item.MD5, item.StoreTime, item.URL}); err != nil {
				return nil, r.Failure(0, err)
			}
			seen[item], items = true, append(items, item)
		}
		if len(items) == before {
			break
		}
		skip += len(page)
	}
	slices.SortFunc(items, func(a, b Item) int {
		return cmp.Or(instantOf(a.StoreTime).Compare(instantOf(b.StoreTime)), cmp.Compare(a.ID, b.ID), cmp.Compare(a.Type, b.Type))
	})
	return items, nil
}

func (c *Client) itemsPage(ctx context.Context, r transport.Request) ([]Item, error) {
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return nil, err
	}
	entries, ok := doc.Objects("itemId")
	if !ok {
		return nil, r.NotData("it is no list of files")
	}
	items := make([]Item, len(entries))
	for i, entry := range entries {
		id := entry.Field("itemId").Text()
		length, err := strconv.ParseInt(entry.Field("length").Text(), 10, 64)
		if err != nil {
			length = -1
		}
		items[i] = Item{
			ID: id, Type: entry.Field("type").Text(), MD5: entry.Field("md5checksum").Text(),
			StoreTime: entry.Field("storeTime").Text(), Length: length, URL: c.endpoint.String() + r.Path + transport.Path(id),
		}
	}
	return items, nil
}

func itemRequest(feed, id string) transport.Request {
	return transport.Request{Path: transport.Path("feeds", feed, "items", id), Accept: mimeBytes}
}

// Item reads a file that is small enough to be a result in base64. wantMD5 may
// be blank.
func (c *Client) Item(ctx context.Context, feed, id, wantMD5 string) ([]byte, error) {
	r := itemRequest(feed, id)
	body, _, err := c.transport.Fetch(ctx, r)
	if err != nil {
		return nil, err
	}
	if err := new(Tally).Add(1, base64.StdEncoding.EncodedLen(len(body))); err != nil {
		return nil, r.Failure(0, err)
	}
	if c.distinctive.In(body) { // masking would corrupt the file
		return nil, r.Failure(0, ErrHoldsSecret)
	}
	if err := copyVerified(r, io.Discard, bytes.NewReader(body), wantMD5); err != nil {
		return nil, err
	}
	return body, nil
}

// SaveItem streams a feed's file to a local one. wantMD5 may be blank.
func (c *Client) SaveItem(ctx context.Context, feed, id, wantMD5, path string) (Digest, error) {
	r := itemRequest(feed, id)
	return c.save(ctx, r, path, func(w io.Writer, body *bufio.Reader) error { return copyVerified(r, w, body, wantMD5) })
}

func copyVerified(r transport.Request, w io.Writer, body io.Reader, wantMD5 string) error {
	if wantMD5 == "" {
		_, err := io.Copy(w, body)
		return err
	}
	hash := md5.New()
	if _, err := io.Copy(io.MultiWriter(w, hash), body); err != nil {
		return err
	}
	if got := hex.EncodeToString(hash.Sum(nil)); !strings.EqualFold(got, wantMD5) {
		return r.Failure(0, fmt.Errorf("%w: it has %s, not %s", ErrChecksum, got, wantMD5))
	}
	return nil
}
