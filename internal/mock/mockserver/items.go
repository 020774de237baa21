package mockserver

import (
	"cmp"
	"crypto/md5"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

// formerEndpoint stands for the old plain-http host that an item's uri names.
// It cannot resolve, so a client that follows the uri fails.
const formerEndpoint = "http://former-host.invalid" + BasePath

// Item is a file of a feed.
type Item struct {
	Feed, ID string
	// Type is src, cf or delta; blank means src.
	Type string
	// Stored is when the file arrived; zero means now.
	Stored time.Time
	Data   []byte
	// MD5 is the checksum to list in place of the true one.
	MD5 string
}

// AddItems adds files to their feeds.
func (s *Server) AddItems(items ...Item) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, item := range items {
		s.data().addItem(item)
	}
}

// Items returns the files of a feed, uploads included, oldest first.
func (s *Server) Items(feedName string) []Item {
	s.mu.Lock()
	defer s.mu.Unlock()
	items := s.data().itemsOf(feedName)
	for i := range items {
		items[i].Data = slices.Clone(items[i].Data)
	}
	return items
}

func (m *market) addItem(item Item) {
	item.Type = cmp.Or(item.Type, "src")
	item.Data = slices.Clone(item.Data)
	item.MD5 = cmp.Or(item.MD5, fmt.Sprintf("%x", md5.Sum(item.Data)))
	if item.Stored.IsZero() {
		item.Stored = time.Now()
	}
	m.items = append(m.items, item)
}

func (m *market) itemsOf(feedName string) []Item {
	items := slices.DeleteFunc(slices.Clone(m.items), func(i Item) bool { return !strings.EqualFold(i.Feed, feedName) })
	slices.SortStableFunc(items, func(a, b Item) int { return a.Stored.Compare(b.Stored) })
	return items
}

func (s *Server) getItems(c call, f *feed) response {
	p := c.params()
	itemType := cmp.Or(p.choice("type", "all", "src", "cf", "delta"), "all")
	from, to := p.moment("time", serverZone()), p.moment("endtime", serverZone())
	limit, skip := p.integer("limit", -1, -1), p.integer("skip", 0, 0)
	if p.err != nil {
		return badRequest(p.err)
	}

	items := slices.DeleteFunc(s.data().itemsOf(f.Name), func(i Item) bool {
		return (itemType != "all" && i.Type != itemType) || !instant(i.Stored).within(from, to)
	})
	if limit < 0 {
		limit = len(items)
	}
	var entries array
	for _, item := range window(items, skip, limit) {
		entries = append(entries, object{
			{"feedName", text(f.Name)},
			{"itemId", text(item.ID)},
			{"length", number(len(item.Data))},
			{"md5checksum", text(item.MD5)},
			{"storeTime", text(item.Stored.In(serverZone()).Format(layoutSeconds))},
			{"type", text(item.Type)},
			{"uri", text(formerEndpoint + "/feeds/" + url.PathEscape(f.Name) + "/items/" + url.PathEscape(item.ID))},
		})
	}
	return s.document("feedItem", entries)
}

func (s *Server) getItem(c call, f *feed) response {
	for _, item := range slices.Backward(s.data().itemsOf(f.Name)) {
		if item.ID == c.args[1] {
			return respond(http.StatusOK, mediaBytes, item.Data).
				withHeader("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": item.ID}))
		}
	}
	return failure(http.StatusNotFound, "Feed "+f.Name+" has no item "+c.args[1])
}
