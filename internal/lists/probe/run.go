// Package probe finds out which of the provider's assumptions hold on a server,
// by trying them on one scratch list.
package probe

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
)

// Run probes the server that the environment names, and writes a report to stdout.
// It asks on stdin first. When ctx is cancelled, it cleans up before it returns.
func Run(ctx context.Context, opts *Options, stdin io.Reader, stdout io.Writer) error {
	if err := opts.readEnvironment(); err != nil {
		return err
	}
	return run(ctx, *opts, stdin, stdout)
}

const announcement = `At %s, this will:

  - read the definitions, keys and a few values of %s and %s,
    your list of feeds, and the audit log;
  - create the list %s, and add about twenty rows to it, two of them bad;
  - run that list over a few days, to see which keys its patterns match;
  - try these routes on that list:
      %s
      %s
      %s

It touches no other list. The audit log will show these changes, and if the server
cannot delete a list, you will have to delete this one in the web interface.

Type yes to go on: `

// run sends nothing before the user agrees.
func run(ctx context.Context, opts Options, stdin io.Reader, stdout io.Writer) error {
	list := "terraform_probe_" + strings.ToLower(rand.Text()[:12])
	routes := opts.client.Routes
	user := console{in: bufio.NewReader(stdin), out: stdout}
	if !user.agrees(ctx, fmt.Sprintf(announcement, opts.client.Endpoint, opts.sample.feed, opts.multiKeyFeed, list,
		routes.DeleteRow, routes.UpdateList, routes.DeleteList)) {
		return errors.New("nothing was sent, as the answer was not yes")
	}
	fmt.Fprint(stdout, "Probing. This can take a minute or two; Ctrl-C stops it and cleans up.\n\n")

	answers := &recorder{next: opts.client.Transport}
	opts.client.Transport = answers
	p := &probe{Options: opts, api: mpclient.New(opts.client), answers: answers, console: user, name: list}
	err := p.runChecks(ctx)
	left := p.cleanUp(context.WithoutCancel(ctx))

	fmt.Fprint(stdout, hideUser(p.report(left), opts.client.Username))
	if err != nil {
		return errors.New(hideUser(err.Error(), opts.client.Username))
	}
	return nil
}
