package probe

import (
	"errors"
	"flag"
	"fmt"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
	"terraform-provider-marketplace/internal/series"
)

// Options are what the flags and the environment choose.
type Options struct {
	client       mpclient.Config
	sample       sample
	multiKeyFeed string
	patience     time.Duration
	allowHTTP    bool
	withMappings bool
}

const defaultPatience = 10 * time.Second

// NewOptions adds the probe's flags to a set. Parsing the set fills the options.
func NewOptions(flags *flag.FlagSet) *Options {
	opts := &Options{
		client:   mpclient.Config{UserAgent: "marketplace-probe", Routes: mpclient.AssumedRoutes()},
		patience: defaultPatience,
	}
	flags.StringVar(&opts.sample.feed, "feed", defaultFeed, "a subscribed `feed` to take rows from, best one with several columns")
	flags.Func("columns", "two columns of the feed, as `a,b` (default: its first two)", func(text string) error {
		opts.sample.columns = series.ParseColumns(text)
		return nil
	})
	flags.Func("key", "a key of the feed, as `name=value[;name=value]`; give four (default: its first four)", opts.sample.addKey)
	flags.StringVar(&opts.multiKeyFeed, "multi-key-feed", defaultMultiKeyFeed, "a subscribed `feed` with several key names")
	flags.Func("wait", fmt.Sprintf("the `duration` that a write may take to show (default %s)", defaultPatience), opts.setPatience)
	flags.BoolVar(&opts.withMappings, "mappings", false, "pause while you add a mapping in the web interface, to see whether a change of settings keeps it")
	flags.BoolVar(&opts.allowHTTP, "allow-http", false, "allow plain http to a host other than loopback, as the provider's allow_http does")

	routeFlag := func(name string, route *mpclient.Route, parse func(string) (mpclient.Route, error)) {
		flags.Func(name, fmt.Sprintf(`the `+"`route`"+` to try, or "none" (default %q)`, *route), func(text string) (err error) {
			if *route, err = parse(text); err != nil {
				return err
			}
			return checkConfined(*route)
		})
	}
	routeFlag("update-list", &opts.client.Routes.UpdateList, mpclient.ParseUpdateListRoute)
	routeFlag("delete-list", &opts.client.Routes.DeleteList, mpclient.ParseDeleteListRoute)
	routeFlag("delete-row", &opts.client.Routes.DeleteRow, mpclient.ParseDeleteRowRoute)
	return opts
}

func (o *Options) setPatience(text string) (err error) {
	if o.patience, err = time.ParseDuration(text); err != nil || o.patience <= 0 {
		return errors.New("the wait must be positive and have a unit, such as 10s")
	}
	return nil
}

// checkConfined refuses a route that could reach beyond the scratch list: the same
// series may have the same identity in another. POST /lists names it in the body.
func checkConfined(route mpclient.Route) error {
	if route == mpclient.NoRoute || route == "POST /lists" || strings.Contains(string(route), "{list}") {
		return nil
	}
	return errors.New("it lacks {list}, so it could touch a list other than the scratch list")
}

// readEnvironment takes the connection from the variables that the provider reads.
func (o *Options) readEnvironment() error {
	config, err := signin.FromEnvironment(o.allowHTTP)
	switch {
	case config.ReadOnly:
		return errors.New("MARKETPLACE_READ_ONLY is set, and the probe has to write: unset it")
	case err != nil:
		return err
	}
	config.UserAgent, config.Routes = o.client.UserAgent, o.client.Routes
	o.client = config
	return nil
}
