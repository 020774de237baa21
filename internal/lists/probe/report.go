package probe

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
)

// report returns the findings, the routes to paste, and what is left on the server.
func (p *probe) report(left string) string {
	var out strings.Builder
	for _, f := range p.findings {
		fmt.Fprintf(&out, "%-28s%s\n", f.topic, strings.ReplaceAll(f.result, "\n", "; "))
	}
	if p.mayExist {
		routes := p.api.Routes()
		fmt.Fprintf(&out, "\nFor the provider block, which a repository of lists has in main.tf:\n\n  routes = {\n    %s\n    %s\n    %s\n  }\n\n",
			routeLine("update_list", routes.UpdateList, p.updateList),
			routeLine("delete_list", routes.DeleteList, p.deleteList),
			routeLine("delete_row", routes.DeleteRow, p.deleteRow))
		if route := routeFor(routes.UpdateList, p.updateList); p.updateList != undecided && route != mpclient.AssumedRoutes().UpdateList {
			fmt.Fprintf(&out, "\"marketplace restore\" does not read that block, so give it --update-list %q.\n\n", route)
		}
	}
	return out.String() + left + "\n"
}

func routeLine(name string, route mpclient.Route, v verdict) string {
	if v == undecided {
		return fmt.Sprintf("# %s: not decided by this run", name)
	}
	return fmt.Sprintf("%-11s = %q", name, routeFor(route, v))
}

func routeFor(tried mpclient.Route, v verdict) mpclient.Route {
	if v == unusable {
		return mpclient.NoRoute
	}
	return tried
}

// hideUser makes text fit to pass on. The client masks the password, but the
// user's name is in a path and may be in the server's messages.
func hideUser(text, username string) string {
	forms := regexp.QuoteMeta(username) + "|" + regexp.QuoteMeta(url.QueryEscape(username))
	return regexp.MustCompile(`(?i)`+forms).ReplaceAllLiteralString(text, "<user>")
}
