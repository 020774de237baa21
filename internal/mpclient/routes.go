package mpclient

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// Route is "METHOD /path", with {list} and {identity} in the path, or NoRoute.
type Route string

// NoRoute says that the server has no way to do something.
const NoRoute Route = "none"

// ErrNoRoute is a write whose route is NoRoute.
var ErrNoRoute = errors.New(`not sent, because its route is set to "none"`)

// Routes are the writes that the guide does not document.
type Routes struct {
	UpdateList, DeleteList, DeleteRow Route
}

// AssumedRoutes returns our inference from the routes that are documented.
func AssumedRoutes() Routes {
	return Routes{
		UpdateList: "PUT /lists/{list}",
		DeleteList: "DELETE /lists/{list}",
		DeleteRow:  "DELETE /lists/{list}/rows/{identity}",
	}
}

func (r Routes) withDefaults() Routes {
	assumed := AssumedRoutes()
	return Routes{
		UpdateList: cmp.Or(r.UpdateList, assumed.UpdateList),
		DeleteList: cmp.Or(r.DeleteList, assumed.DeleteList),
		DeleteRow:  cmp.Or(r.DeleteRow, assumed.DeleteRow),
	}
}

var routeSyntax = regexp.MustCompile(`^((?i:PUT|POST|PATCH|DELETE))\s+(/[^\s#]*)$`)

// ParseUpdateListRoute checks a route that changes a list's settings. The body
// names the list, so the path need not.
func ParseUpdateListRoute(text string) (Route, error) {
	return parseRoute(text, AssumedRoutes().UpdateList, "")
}

// ParseDeleteListRoute checks a route that deletes a list.
func ParseDeleteListRoute(text string) (Route, error) {
	return parseRoute(text, AssumedRoutes().DeleteList, "{list}")
}

// ParseDeleteRowRoute checks a route that deletes one row.
func ParseDeleteRowRoute(text string) (Route, error) {
	return parseRoute(text, AssumedRoutes().DeleteRow, "{identity}")
}

func parseRoute(text string, example Route, required string) (Route, error) {
	text = strings.TrimSpace(text)
	if strings.EqualFold(text, string(NoRoute)) {
		return NoRoute, nil
	}
	fail := func(cause string) (Route, error) {
		return "", fmt.Errorf(`%q %s: write a route such as %q, or "none"`, text, cause, example)
	}

	parts := routeSyntax.FindStringSubmatch(text)
	if parts == nil {
		return fail("is not PUT, POST, PATCH or DELETE followed by a path")
	}
	path := parts[2]
	if !strings.Contains(path, required) {
		return fail("lacks " + required + ", so it could delete more than is meant")
	}
	rest := strings.ReplaceAll(path, "{list}", "x")
	if required != "" {
		rest = strings.ReplaceAll(rest, required, "x")
	}
	if _, err := url.ParseRequestURI(rest); err != nil || strings.ContainsAny(rest, "{}") {
		return fail("has a placeholder or an escape that this route does not know")
	}
	return Route(strings.ToUpper(parts[1]) + " " + path), nil
}

func (r Route) request(list, identity string) (transport.Request, error) {
	if r == NoRoute {
		return transport.Request{}, ErrNoRoute
	}
	method, path, _ := strings.Cut(string(r), " ")
	path = strings.NewReplacer("{list}", transport.Escape(list), "{identity}", transport.Escape(identity)).Replace(path)
	return transport.Request{Method: method, Path: path, Accept: transport.JSON, Write: true}, nil
}

// IsRouteMissing reports whether a write's error says that its route does not
// exist. A 404 may also mean that its target is gone: only a read can tell.
func IsRouteMissing(err error) bool {
	status := Status(err)
	return errors.Is(err, ErrNoRoute) ||
		status == http.StatusNotFound || status == http.StatusMethodNotAllowed || status == http.StatusNotImplemented
}
