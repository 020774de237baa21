// Package wording turns errors and outcomes into Terraform's diagnostics.
package wording

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/text/words"
)

// ErrJobTimedOut is the cause of a job that its timeouts attribute has ended.
var ErrJobTimedOut = errors.New("timeouts.create ran out")

// AddError reports a failure. doing says what was being done, and to which list
// or feed, as in `read the list "prices"`.
func AddError(diags *diag.Diagnostics, doing string, err error) {
	diags.AddError("Cannot "+doing, Explain(err))
}

// Explain returns an error with what to try next.
func Explain(err error) string {
	return Paragraphs(Sentence(err), advice(err))
}

func advice(err error) string {
	status := mpclient.Status(err)
	switch {
	case errors.Is(err, publisher.ErrNoBackup):
		return "If the folder is at fault, check that backup_dir or MARKETPLACE_BACKUP_DIR names one that you may write to, and that the disk has room. " +
			`Then apply again. To go on without a backup, set backup_dir = "" in ` + providerBlock + "."
	case errors.Is(err, mpclient.ErrUploadUnknown):
		return "It was not sent a second time. Look for its values with marketplace_timeseries: if they are missing, apply again, which uploads under a new id."
	case errors.Is(err, mpclient.ErrTicketUnknown):
		return "None of the list's tickets could be recognised as this run's, and no second one was submitted. Apply again to run a new job."
	case errors.Is(err, mpclient.ErrTicketFailed):
		return "The server gives no reason. Check the list's rows and subscriptions, or try a shorter date range, then apply again."
	case errors.Is(err, mpclient.ErrListBusy):
		return "A list runs one ticket at a time. Apply again when it is quiet, or use a list of your own."
	case errors.Is(err, ErrJobTimedOut):
		return `Allow more time, as in timeouts = { create = "2h" }, and apply again. That starts a new job.`
	case mpclient.IsCancelled(err):
		return "The run was interrupted or ran out of time. Run it again to finish."
	case errors.Is(err, mpclient.ErrReadOnly):
		return "Nothing was changed. To write, unset read_only and MARKETPLACE_READ_ONLY."
	case errors.Is(err, mpclient.ErrTooManySeries):
		return "Split it into several lists."
	case errors.Is(err, mpclient.ErrTooLarge):
		return "Ask for less, or set output_path if the data source has it. That writes the answer to a file, and has no limit."
	case errors.Is(err, mpclient.ErrNotSaved):
		return "Check that output_path names a file in a folder that you may write to, and that the disk has room. An earlier file of that name has not been changed."
	case errors.Is(err, mpclient.ErrChecksum):
		return "The download was thrown away. Check that md5 belongs to this file, then try again."
	case errors.Is(err, mpclient.ErrHoldsSecret):
		return "It would be stored in Terraform's state. Set output_path to save it to a file instead."
	case errors.Is(err, mpclient.ErrEmptyFormula):
		return "Check the script's feed, keys and dates, and that its last expression gives CSV, as toCsv(true) does."
	case errors.Is(err, mpclient.ErrListMissing):
		return "Check the list's name. If the list was deleted just now, plan again."
	case errors.Is(err, mpclient.ErrSignIn), status == http.StatusUnauthorized:
		return "Check the username and password before you try again, because repeated failures can lock the account. " +
			"They come from the provider block, else from MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD, else from ~/.netrc."
	case errors.Is(err, mpclient.ErrProxy):
		return "Nothing reached the server. Give the proxy as HTTPS_PROXY=http://user:password@host:port, or ask those who run it to allow the endpoint's host."
	case errors.Is(err, mpclient.ErrCertificate):
		return "Check the endpoint's host name. If your company inspects HTTPS traffic, ask your IT department for the company's root certificate, and set MARKETPLACE_CA_FILE or ca_file to that file."
	case errors.Is(err, mpclient.ErrRedirect):
		return "The redirect was not followed, because that could repeat a change or send the password to another host. If the service has moved, set MARKETPLACE_ENDPOINT or endpoint to its new address."
	case errors.Is(err, mpclient.ErrTimeout):
		return "Try again. If the server is only slow, raise MARKETPLACE_REQUEST_TIMEOUT or request_timeout."
	case errors.Is(err, mpclient.ErrConnection):
		return "Check the endpoint, the network and HTTPS_PROXY, then try again."
	case errors.Is(err, mpclient.ErrNotData):
		return "If the server gives a reason, such as a missing subscription, start there. Otherwise, check that the endpoint is the API's own address, and that no proxy or sign-in page stands in front of it."
	case status == http.StatusBadRequest:
		return "The API gives status 400 for a bad request, but also for wrong credentials and for a feed that the user does not subscribe to. Check all three."
	case status == http.StatusForbidden:
		return "The server does not allow this user to do that. Check the account's rights and subscriptions."
	case errors.Is(err, mpclient.ErrAbsenceUnproven):
		return "Nothing is forgotten: the list stays in Terraform's state, because this looks like an outage or a wrong address and not like a deletion. Check the endpoint, and try again when the service is up."
	case status == http.StatusNotFound:
		return "Check the name of the list or feed, and that the endpoint is the API's own address."
	case status == http.StatusTooManyRequests:
		return "The server asks for fewer requests. Lower MARKETPLACE_REQUESTS_PER_SECOND or requests_per_second, then try again."
	case status >= http.StatusInternalServerError:
		return "The fault is on the server's side. Try again later, or raise MARKETPLACE_MAX_RETRIES or max_retries."
	case status != 0:
		return "Read the server's message, and check that the endpoint is the API's own address."
	}
	return ""
}

// Sentence returns an error's text as prose.
func Sentence(err error) string {
	text := err.Error()
	first, size := utf8.DecodeRuneInString(text)
	if text = string(unicode.ToUpper(first)) + text[size:]; strings.HasSuffix(text, ".") || strings.HasSuffix(text, "?") {
		return text
	}
	return text + "."
}

// Paragraphs joins the texts that are not blank.
func Paragraphs(texts ...string) string {
	var kept []string
	for _, text := range texts {
		if text != "" {
			kept = append(kept, text)
		}
	}
	return strings.Join(kept, "\n\n")
}

// Bullets lists up to most items, indented so that Terraform does not wrap them.
func Bullets[T any](items []T, most int, line func(T) string) string {
	var lines []string
	for _, item := range items[:min(len(items), most)] {
		lines = append(lines, "  - "+line(item))
	}
	if len(items) > most {
		lines = append(lines, fmt.Sprintf("  - and %d more", len(items)-most))
	}
	return strings.Join(lines, "\n")
}

// MaxDiagnostics bounds the diagnostics of one kind, so that a mistake in
// thousands of rows stays readable.
const MaxDiagnostics = 10

// ReportEach adds a diagnostic for each of the first items, and counts the rest.
func ReportEach[T any](diags *diag.Diagnostics, items []T, describe func(T) diag.Diagnostic) {
	for _, item := range items[:min(len(items), MaxDiagnostics)] {
		diags.Append(describe(item))
	}
	if len(items) <= MaxDiagnostics {
		return
	}
	summary := words.Counted(len(items)-MaxDiagnostics, "more row") + " with such a problem"
	detail := fmt.Sprintf("Only the first %d are shown. Correct those, and run again to see the next.", MaxDiagnostics)
	if describe(items[MaxDiagnostics]).Severity() == diag.SeverityError {
		diags.AddError(summary, detail)
	} else {
		diags.AddWarning(summary, detail)
	}
}

// HCLString quotes text so that it can be pasted into a configuration.
func HCLString(text string) string {
	return strings.NewReplacer("${", "$${", "%{", "%%{").Replace(strconv.Quote(text))
}
