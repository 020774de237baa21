package mockserver

import (
	"errors"
	"mime"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// call is a routed request. Its handler runs with the server's lock held.
type call struct {
	Request
	// args holds the decoded path segments that matched the route's stars.
	args []string
	now  time.Time
}

func (c call) params() *params {
	return &params{query: c.Query}
}

// expect checks the Content-Type of the request.
func (c call) expect(media string) error {
	if got, _, _ := mime.ParseMediaType(c.Header.Get("Content-Type")); got != media {
		return errors.New("the Content-Type must be " + media)
	}
	return nil
}

func (s *Server) answersInCSV(c call) bool {
	accept := fold(c.Header.Get("Accept"))
	return strings.Contains(accept, mediaCSV) || s.vary.LaterAnswers && accept == "*/*"
}

type handler func(*Server, call) response

type route struct {
	method, pattern string
	documented      bool
	handle          handler
}

// routes is the API. The first match wins.
var routes = []route{
	{http.MethodPost, "/lists", true, (*Server).createList},
	{http.MethodGet, "/lists/*", true, readsList((*Server).getList)},
	{http.MethodPut, "/lists/*", false, assumed(updateListStyle, writesList((*Server).updateList))},
	{http.MethodDelete, "/lists/*", false, assumed(deleteListStyle, writesList((*Server).deleteList))},
	{http.MethodPost, "/lists/*/rows", true, writesList((*Server).addRows)},
	{http.MethodDelete, "/lists/*/rows/*", false, assumed(deleteRowStyle, writesList((*Server).deleteRow))},
	{http.MethodGet, "/lists/tickets/*", true, (*Server).getTicket},
	{http.MethodGet, "/lists/*/tickets", true, readsList((*Server).getTickets)},
	{http.MethodPost, "/lists/*/tickets", true, readsList((*Server).submitTicket)},
	{http.MethodGet, "/lists/*/content", true, readsList((*Server).getContent)},
	{http.MethodPost, "/lists/*/content", true, readsList((*Server).getContent)},
	{http.MethodGet, "/publisher/auditLog", true, (*Server).getAuditLog},
	{http.MethodGet, "/users/*/feeds", false, (*Server).getUserFeeds},
	{http.MethodGet, "/feeds/*", false, readsFeed((*Server).getFeed)},
	{http.MethodGet, "/feeds/*/keys", true, readsFeed((*Server).getKeys)},
	{http.MethodGet, "/feeds/*/items", true, readsFeed((*Server).getItems)},
	{http.MethodGet, "/feeds/*/items/*", true, readsFeed((*Server).getItem)},
	{http.MethodGet, "/feeds/*/ts", true, readsFeed((*Server).getTimeSeries)},
	{http.MethodGet, "/feeds/*/ts/range", true, readsFeed((*Server).getRange)},
	{http.MethodGet, "/feeds/*/ts/changes", true, readsFeed((*Server).getChanges)},
	{http.MethodGet, "/feeds/*/md", true, readsFeed((*Server).getMetadata)},
	{http.MethodGet, "/feeds/*/curve", true, readsFeed((*Server).getCurve)},
	{http.MethodGet, "/feeds/*/contractroots", false, readsFeed((*Server).getContractRoots)},
	{http.MethodPost, "/formulas/run/js", true, (*Server).runFormula},
	{http.MethodPost, "/providers/*/items", true, (*Server).upload},
}

// dispatch routes by the escaped path, in which a name cannot pass for several segments.
func (s *Server) dispatch(escapedPath string, req Request) response {
	status := http.StatusNotFound
	segments := strings.Split(escapedPath, "/")
	for _, r := range routes {
		args, ok := r.match(segments)
		if !ok || (s.vary.DocumentedOnly && !r.documented) {
			continue
		}
		if r.method == req.Method {
			return s.run(r.handle, call{Request: req, args: args})
		}
		status = http.StatusMethodNotAllowed
	}
	return tomcatPage(status)
}

func (s *Server) run(handle handler, c call) response {
	s.mu.Lock()
	defer s.mu.Unlock()
	c.now = time.Now()
	return handle(s, c)
}

func (r route) match(segments []string) (args []string, ok bool) {
	for want := range strings.SplitSeq(BasePath+r.pattern, "/") {
		if len(segments) == 0 {
			return nil, false
		}
		got, err := url.PathUnescape(segments[0])
		switch {
		case err == nil && want == "*" && got != "":
			args = append(args, got)
		case err != nil || got != want:
			return nil, false
		}
		segments = segments[1:]
	}
	return args, len(segments) == 0
}

func updateListStyle(v *Variations) RouteStyle { return v.UpdateList }
func deleteListStyle(v *Variations) RouteStyle { return v.DeleteList }
func deleteRowStyle(v *Variations) RouteStyle  { return v.DeleteRow }

// assumed guards a route that a real server may not have.
func assumed(style func(*Variations) RouteStyle, next handler) handler {
	return func(s *Server, c call) response {
		switch style(&s.vary) {
		case Route404:
			return tomcatPage(http.StatusNotFound)
		case Route405:
			return tomcatPage(http.StatusMethodNotAllowed)
		case Route501:
			return tomcatPage(http.StatusNotImplemented)
		case RouteIgnored:
			if l := s.liveList(c.args[0]); l != nil {
				l.generation++
			}
			return done()
		default:
			return next(s, c)
		}
	}
}

// readsFeed looks up the feed that the path names.
func readsFeed(next func(*Server, call, *feed) response) handler {
	return func(s *Server, c call) response {
		f, err := s.subscribedFeed(c.args[0])
		if err != nil {
			return badRequest(err)
		}
		return next(s, c, f)
	}
}

// readsList looks up the list that the path names, as reads see it.
func readsList(next func(*Server, call, *list) response) handler {
	return func(s *Server, c call) response {
		l := s.visibleList(c.args[0], c.now)
		if l == nil {
			return s.missingList(c.args[0])
		}
		return next(s, c, l)
	}
}

// writeHold is how long a write stays open to being lost.
const writeHold = 5 * time.Millisecond

// writesList looks up the list that the path names, as it truly is.
func writesList(next func(*Server, call, *list) response) handler {
	return func(s *Server, c call) response {
		l := s.liveList(c.args[0])
		if l == nil {
			return s.missingList(c.args[0])
		}
		if s.vary.LoseConcurrentWrites {
			revision := l.revision
			s.mu.Unlock()
			time.Sleep(writeHold)
			s.mu.Lock()
			if l.revision != revision || l != s.liveList(l.name) {
				return done()
			}
			c.now = time.Now()
		}
		l.revision++
		defer s.written(l, c.Header.Get("User-Agent"), s.shows(c))
		return next(s, c, l)
	}
}
