package forge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/text/plaintext"
)

// refusal is an answer with an error's status.
type refusal struct {
	status      int
	reason      string
	rateLimited bool
	wait        time.Duration
}

func (r *refusal) Error() string {
	text := strings.TrimSpace(fmt.Sprintf("%d %s", r.status, http.StatusText(r.status)))
	if r.reason != "" && r.reason != text {
		text += " (" + r.reason + ")"
	}
	return text
}

func statusOf(err error) int {
	if refused, ok := errors.AsType[*refusal](err); ok {
		return refused.status
	}
	return 0
}

// reasonIn finds the host's own words in a refusal. A proxy's page has none.
func reasonIn(body []byte) string {
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(body, &fields)
	var parts []string
	for _, name := range []string{"message", "errors", "error", "error_description"} {
		text := string(fields[name])
		_ = json.Unmarshal(fields[name], &text) // a list or an object is shown as it came
		if text != "" && text != "null" {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, ": ")
}

type redirection struct{ to string }

func (r *redirection) Error() string { return "redirected to " + r.to }

type noAnswer struct{ error }

func (n *noAnswer) Unwrap() error { return n.error }

// errNotTheAPI is a success that lacks what the API always sends.
var errNotTheAPI = errors.New("the answer is incomplete")

// explain words a failure of the API with the next step, and without the token.
// rights says what a token needs on this host.
func (s settings) explain(err error, rights string) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	cause, step := "gave an answer that is not the API's: "+err.Error(), "Check that "+s.api.name+" is the API's own address, with no sign-in page in front of it"
	if refused, ok := errors.AsType[*refusal](err); ok {
		cause, step = "answered "+refused.Error(), s.stepAfter(refused, rights)
	} else if moved, ok := errors.AsType[*redirection](err); ok {
		cause, step = "sent the request on to "+moved.to+", which was not followed", "If the repository has moved, correct "+s.api.name+" and "+s.repository.name
	} else if silent, ok := errors.AsType[*noAnswer](err); ok {
		cause, step = "could not be reached: "+silent.Error(), "Check "+s.api.name+", the network and HTTPS_PROXY, and run this again"
	}
	cause = plaintext.Line(strings.ReplaceAll(cause, s.secret.value, "***"))
	return fmt.Errorf("the Git host at %s %.500s. %s", s.api.value, cause, step)
}

func (s settings) stepAfter(r *refusal, rights string) string {
	switch {
	case r.rateLimited && r.wait > time.Minute:
		return fmt.Sprintf("The token has reached its rate limit. Run this again in %d minutes", r.wait/time.Minute+1)
	case r.rateLimited || strings.Contains(r.reason, "rate limit"):
		return "The token has reached its rate limit. Run this again in a few minutes"
	case r.status == http.StatusUnauthorized:
		return "The token is wrong or has expired. Put a new one in " + s.secret.name
	case r.status == http.StatusForbidden:
		return "Check the rights of " + s.secret.name + ". " + rights
	case r.status == http.StatusNotFound:
		return "Check the request's number, " + s.repository.name + " and " + s.api.name + ", and that the account of " + s.secret.name + " can see the repository"
	case r.status >= http.StatusInternalServerError:
		return "The fault is on the host's side. Run this again later"
	}
	return "Mend what the host names, and run this again"
}
