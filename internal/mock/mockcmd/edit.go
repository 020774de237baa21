package mockcmd

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
)

// editPath stands in for the web interface. It lies outside the API, and takes
// the words of an edit as a JSON array.
const editPath = "/mock/edit"

const maxEditSize = 1 << 20

// sendEdit has the mock that MARKETPLACE_ENDPOINT names make an edit.
func sendEdit(ctx context.Context, name string, args []string, stdout, stderr io.Writer) error {
	if len(args) == 0 || slices.ContainsFunc(args, isHelpFlag) {
		printEditHelp(stderr, name)
		return flag.ErrHelp
	}
	if _, _, err := new(edit).parse(args); err != nil {
		return fmt.Errorf(`%w; see "%s edit -help"`, err, name)
	}
	errNoMock := fmt.Errorf("run %q in another terminal, and paste the export lines that it prints into this one", name)
	endpoint, err := url.Parse(strings.TrimSpace(os.Getenv("MARKETPLACE_ENDPOINT")))
	if err != nil || endpoint.Hostname() != "127.0.0.1" && endpoint.Hostname() != "localhost" {
		return fmt.Errorf("MARKETPLACE_ENDPOINT does not name a mock on this machine: %w", errNoMock)
	}
	client := &http.Client{Timeout: time.Minute}
	if file := os.Getenv("MARKETPLACE_CA_FILE"); file != "" && endpoint.Scheme == "https" {
		roots, err := signin.ReadCertificates(file)
		if err != nil {
			return fmt.Errorf("MARKETPLACE_CA_FILE: %w", err)
		}
		client.Transport = mpclient.NewTransport(roots)
	}

	words, _ := json.Marshal(args) // strings always encode
	address := url.URL{Scheme: endpoint.Scheme, Host: endpoint.Host, Path: editPath}
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, address.String(), bytes.NewReader(words))
	if err != nil {
		return err
	}
	resp, err := client.Do(req)
	if err != nil {
		return fmt.Errorf("no mock answers at %s (%w): %w", endpoint.Host, errors.Unwrap(err), errNoMock)
	}
	defer resp.Body.Close()

	switch resp.StatusCode {
	case http.StatusOK:
		_, err = io.Copy(stdout, resp.Body)
		return err
	case http.StatusUnprocessableEntity:
		reason, _ := io.ReadAll(io.LimitReader(resp.Body, maxEditSize))
		return errors.New(strings.TrimSpace(string(reason)))
	}
	return fmt.Errorf("the server at %s is not the mock (it answers %s): %w", endpoint.Host, resp.Status, errNoMock)
}

func isHelpFlag(arg string) bool { return arg == "-h" || arg == "-help" || arg == "--help" }

// withEdits serves editPath beside the API.
func withEdits(mock *mockserver.Server) http.Handler {
	var oneAtATime sync.Mutex
	edits := http.NewCrossOriginProtection().Handler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var args []string
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxEditSize)).Decode(&args); err != nil {
			http.Error(w, "post the words of an edit as a JSON array of strings", http.StatusBadRequest)
			return
		}
		oneAtATime.Lock()
		outcome, err := applyEdit(mock, args)
		oneAtATime.Unlock()
		if err != nil {
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
			return
		}
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		_, _ = fmt.Fprintln(w, outcome)
	}))
	// No ServeMux, which would clean the paths that the API must see as they were sent.
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost && r.URL.Path == editPath {
			edits.ServeHTTP(w, r)
			return
		}
		mock.ServeHTTP(w, r)
	})
}
