package checkout

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"net/url"
	"slices"
	"strings"
)

// Token signs in to one Git host. With the zero value Git uses the checkout's own credentials.
type Token struct {
	// API is the address of the host's API.
	API          *url.URL
	User, Secret string
}

// isFor reports whether a remote is on the token's host. GitHub's API has a name of its own.
func (t Token) isFor(remote *url.URL) bool {
	return t.Secret != "" && remote.Scheme == t.API.Scheme &&
		(hostAndPort(t.API) == hostAndPort(remote) || hostAndPort(t.API) == "api."+hostAndPort(remote))
}

func hostAndPort(u *url.URL) string {
	return strings.ToLower(u.Hostname()) + ":" + cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])
}

var (
	errNoRemote = errors.New("no such remote")
	errOldGit   = errors.New("the git program is too old for this. Install Git 2.38 or later")
)

// connection is the remote that connect defines. A push to it moves no ref of the checkout.
const connection = "marketplace-connection"

// connect gives g a connection to one of the checkout's remotes.
func (c *Checkout) connect(ctx context.Context, g git, remote string, token Token) (git, error) {
	if _, found, err := c.git.lookUp(ctx, "config", "--get", "remote."+remote+".url"); !found {
		return g, cmp.Or(err, errNoRemote)
	}
	for key, flag := range map[string]string{"url": "--no-push", "pushurl": "--push"} {
		address, err := c.git.run(ctx, "remote", "get-url", flag, "--", remote)
		if err != nil {
			return g, err
		}
		g, address = g.signIn(address, token)
		g = g.with(setting{"remote." + connection + "." + key, address})
	}
	if _, found, err := g.lookUp(ctx, "config", "--get", "remote."+connection+".url"); !found {
		return g, cmp.Or(err, errOldGit) // before 2.31 it reads no settings from the environment
	}
	return g.with(setting{"http.lowSpeedLimit", "1"}, setting{"http.lowSpeedTime", "120"}), nil
}

// signIn sends the token as a header, if the address is on its host. A password in the
// address becomes a header too, since Git passes an address to its helper as an argument.
func (g git) signIn(address string, token Token) (git, string) {
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" {
		return g, address
	}
	user := u.User.Username()
	secret, _ := u.User.Password()
	if token.isFor(u) {
		user, secret = token.User, token.Secret
	}
	if secret == "" {
		return g, address
	}
	u.User = nil
	basic := base64.StdEncoding.EncodeToString([]byte(user + ":" + secret))
	g.secrets = slices.Concat(g.secrets, []string{basic, secret})
	section := "http." + u.String()
	return g.with(
		// An empty value drops the header that a runner's checkout left.
		setting{section + ".extraHeader", ""},
		setting{section + ".extraHeader", "Authorization: Basic " + basic},
		// Git would send the header on to wherever a redirect leads.
		setting{section + ".followRedirects", "false"},
	), u.String()
}

// remoteRefs returns the commit of each ref that matches a pattern.
func (g git) remoteRefs(ctx context.Context, patterns ...string) (map[string]string, error) {
	output, err := g.run(ctx, append([]string{"ls-remote", connection}, patterns...)...)
	refs := map[string]string{}
	for line := range strings.Lines(output) {
		id, ref, _ := strings.Cut(strings.TrimSpace(line), "\t")
		refs[ref] = id
	}
	return refs, err
}

// connectionSettings are those of the checkout itself that say how a remote is reached.
func (c *Checkout) connectionSettings(ctx context.Context) ([]setting, error) {
	output, _, err := c.git.lookUp(ctx, "config", "--null", "--show-scope", "--get-regexp", `^(http|credential|protocol|ssh)\.|^core\.(sshcommand|askpass)$`)
	var settings []setting
	for entry := range slices.Chunk(strings.Split(output, "\x00"), 2) {
		if scope := entry[0]; scope == "local" || scope == "worktree" {
			key, value, hasValue := strings.Cut(entry[1], "\n")
			if !hasValue {
				value = "true"
			}
			settings = append(settings, setting{key, value})
		}
	}
	return settings, err
}
