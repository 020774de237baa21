package signin

import (
	"errors"
	"fmt"
	"net/http"

	"terraform-provider-marketplace/internal/mpclient"
)

// NextStep says what the user of a command can do about a failed request. It starts
// with a line end, to follow the error, and is empty for an error of another kind.
func NextStep(err error) string {
	const credentials = "MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD, or the endpoint's entry in ~/.netrc or the file that NETRC names"
	switch status := mpclient.Status(err); {
	case errors.Is(err, mpclient.ErrListMissing):
	case errors.Is(err, mpclient.ErrSignIn), status == http.StatusUnauthorized:
		return "\nCheck " + credentials + "."
	case errors.Is(err, mpclient.ErrTooManySeries):
		return "\nSplit it into several lists in the web interface."
	case errors.Is(err, mpclient.ErrCertificate):
		return "\nIf your firm has a certificate authority of its own, name its PEM file in MARKETPLACE_CA_FILE."
	case status == http.StatusProxyAuthRequired:
		return "\nGive the proxy's user and password in HTTPS_PROXY, as in http://user:password@proxy:8080."
	case errors.Is(err, mpclient.ErrProxy):
		return "\nGive the proxy as HTTPS_PROXY=http://user:password@host:port, or ask those who run it to allow the endpoint's host."
	case errors.Is(err, mpclient.ErrConnection):
		return "\nCheck MARKETPLACE_ENDPOINT, your network and HTTPS_PROXY, and then try again."
	case errors.Is(err, mpclient.ErrTimeout):
		return "\nTry again, or set MARKETPLACE_REQUEST_TIMEOUT to a longer time, such as 5m."
	case errors.Is(err, mpclient.ErrRedirect), errors.Is(err, mpclient.ErrNotData), errors.Is(err, mpclient.ErrAbsenceUnproven), status == http.StatusNotFound:
		return "\nCheck that MARKETPLACE_ENDPOINT is the API's own address, with no sign-in page in front of it, and that the service is up."
	case status == http.StatusBadRequest, status == http.StatusForbidden:
		return "\nThat status can mean wrong credentials or missing rights. Check " + credentials + ", and then the account's rights."
	case status == http.StatusTooManyRequests:
		return fmt.Sprintf("\nLower MARKETPLACE_REQUESTS_PER_SECOND, which is %v unless you set it, and try again.", mpclient.DefaultRequestsPerSecond)
	case status >= http.StatusInternalServerError:
		return "\nThe fault is on the server's side. Try again later."
	case status > http.StatusBadRequest:
		return "\nTry again. If the answer stays the same, pass this message on to the vendor's support."
	}
	return ""
}
