package signin

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
)

// ErrNotGiven matches a SettingError for an endpoint, username or password that
// is set nowhere.
var ErrNotGiven = errors.New("no endpoint or credentials are given")

// SettingError is a setting that is missing or cannot be used.
type SettingError struct {
	// Setting is the name of the provider's attribute.
	Setting string
	// Summary is a heading, such as "Missing password".
	Summary string
	// Err gives the cause and the next step.
	Err error

	missing bool
}

func (e *SettingError) Error() string {
	return strings.ToLower(e.Summary[:1]) + e.Summary[1:] + ": " + e.Err.Error()
}

func (e *SettingError) Unwrap() error { return e.Err }

// Is makes a missing setting match ErrNotGiven.
func (e *SettingError) Is(target error) bool { return e.missing && target == ErrNotGiven }

// Settings are where a connection's settings come from: the provider block,
// else the MARKETPLACE_* variables, else netrc for the credentials.
type Settings struct {
	// Block holds the attributes that the provider block sets, as text. It is
	// nil for a command.
	Block     map[string]string
	AllowHTTP bool
}

// FromEnvironment returns the connection that the provider would make with an
// empty block. The error joins a SettingError for each setting at fault.
func FromEnvironment(allowHTTP bool) (mpclient.Config, error) {
	config, problems := Settings{AllowHTTP: allowHTTP}.Config()
	var errs []error
	for _, problem := range problems {
		errs = append(errs, problem)
	}
	return config, errors.Join(errs...)
}

// Config returns the connection, and every setting that is at fault.
func (s Settings) Config() (mpclient.Config, []*SettingError) {
	r := &settingsReader{Settings: s}
	config := mpclient.Config{
		ReadOnly:          optional(r, "read_only", false, parseSwitch),
		MaxRetries:        optional(r, "max_retries", mpclient.DefaultMaxRetries, mpclient.ParseRetries),
		RequestTimeout:    optional(r, "request_timeout", mpclient.DefaultRequestTimeout, mpclient.ParseTimeout),
		RequestsPerSecond: optional(r, "requests_per_second", mpclient.DefaultRequestsPerSecond, mpclient.ParseRate),
		Transport:         mpclient.NewTransport(optional(r, "ca_file", nil, ReadCertificates)),
	}

	endpoint, source := r.text("endpoint")
	var err error
	if strings.TrimSpace(endpoint) == "" {
		r.missing("endpoint", " to the address of the API. There is no default, because the service has moved: "+
			"the API guide gives https://mp.morningstarcommodity.com/lds, and public clients now use https://data.zema.global/lds")
	} else if config.Endpoint, err = mpclient.ParseEndpoint(endpoint, s.AllowHTTP); err != nil {
		r.fail("endpoint", "Invalid "+source, err)
	} else {
		config.Username, config.Password = r.credentials(config.Endpoint.Hostname())
	}
	return config, r.problems
}

// settingsReader collects the problems, so that one run shows them all.
type settingsReader struct {
	Settings
	problems []*SettingError
}

func (r *settingsReader) credentials(host string) (username, password string) {
	username, _ = r.text("username")
	password, _ = r.text("password")
	username, password, err := Credentials(host, username, password)
	if err != nil {
		r.fail("password", "Cannot read the netrc file",
			fmt.Errorf("%w. With MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD set, the file is not needed", err))
		return "", ""
	}
	orNetrc := fmt.Sprintf(`, or add the line "machine %s login <e-mail address> password <password>" to %s`, host, cmp.Or(os.Getenv("NETRC"), "~/.netrc"))
	if username == "" {
		r.missing("username", orNetrc)
	}
	if password == "" {
		r.missing("password", orNetrc)
	}
	return username, password
}

// text returns a setting, and the name of the attribute or variable that gave it.
func (r *settingsReader) text(setting string) (text, source string) {
	if text, ok := r.Block[setting]; ok {
		return text, setting
	}
	return os.Getenv(variableOf(setting)), variableOf(setting)
}

func (r *settingsReader) fail(setting, summary string, err error) {
	r.problems = append(r.problems, &SettingError{Setting: setting, Summary: summary, Err: err})
}

func (r *settingsReader) missing(setting, advice string) {
	step := "set " + variableOf(setting)
	if _, isBlank := r.Block[setting]; isBlank {
		step = "the provider block has a blank " + setting + ", which hides the environment's. Give it a value, or take it out and " + step
	} else if r.Block != nil {
		step += " (or " + setting + " in the provider block)"
	}
	r.problems = append(r.problems, &SettingError{
		Setting: setting, Summary: "Missing " + setting, Err: errors.New(step + advice), missing: true,
	})
}

func optional[T any](r *settingsReader, setting string, fallback T, parse func(string) (T, error)) T {
	text, source := r.text(setting)
	if text = strings.TrimSpace(text); text == "" {
		return fallback
	}
	value, err := parse(text)
	if err != nil {
		r.fail(setting, "Invalid "+source, err)
	}
	return value
}

func variableOf(setting string) string { return "MARKETPLACE_" + strings.ToUpper(setting) }

func parseSwitch(text string) (bool, error) {
	on, err := strconv.ParseBool(strings.ToLower(text))
	if err != nil {
		return false, fmt.Errorf("write true or false, not %q", text)
	}
	return on, nil
}
