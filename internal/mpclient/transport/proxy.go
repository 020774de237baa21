package transport

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"golang.org/x/net/http/httpproxy"
)

var errProxyAddress = fmt.Errorf("%w: HTTPS_PROXY is not an address of the form http://user:password@host:port. "+
	"In a password, write # as %%23, / as %%2F, ? as %%3F and %% as %%25", ErrProxy)

// proxyFromEnvironment is like net/http's, which takes an address that it cannot
// parse for another host or for no proxy, and quotes part of its password.
func proxyFromEnvironment() func(*http.Request) (*url.URL, error) {
	config := httpproxy.FromEnvironment()
	malformed := config.HTTPSProxy != "" && !isProxyAddress(config.HTTPSProxy)
	if malformed {
		config.HTTPSProxy = "localhost" // only to learn which requests would use it
	}
	choose := config.ProxyFunc()
	return func(req *http.Request) (*url.URL, error) {
		proxy, err := choose(req.URL)
		if proxy != nil && malformed && req.URL.Scheme == "https" {
			return nil, errProxyAddress
		}
		return proxy, err
	}
}

func isProxyAddress(text string) bool {
	if !strings.Contains(text, "://") {
		text = "http://" + text
	}
	u, err := url.Parse(text)
	return err == nil && u.Hostname() != "" && !strings.Contains(u.Path+u.RawQuery+u.Fragment, "@")
}

func checkProxyAnswer(_ context.Context, proxy *url.URL, connect *http.Request, answer *http.Response) error {
	if answer.StatusCode == http.StatusOK {
		return nil
	}
	status := fmt.Sprintf("status %d %s", answer.StatusCode, http.StatusText(answer.StatusCode))
	switch {
	case answer.StatusCode == http.StatusForbidden:
		return fmt.Errorf("%w: %s does not allow a connection to %s (%s)", ErrProxy, proxy.Host, connect.Host, status)
	case answer.StatusCode != http.StatusProxyAuthRequired:
		return fmt.Errorf("the proxy %s could not connect to %s (%s)", proxy.Host, connect.Host, status)
	case proxy.User == nil:
		return fmt.Errorf("%w: %s wants a username and password of its own (%s)", ErrProxy, proxy.Host, status)
	}
	return fmt.Errorf("%w: %s refused the username and password in HTTPS_PROXY (%s)", ErrProxy, proxy.Host, status)
}
