// Package signin reads what it takes to reach the server: the settings, the
// credentials and the certificates.
package signin

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/git-lfs/go-netrc/netrc"

	"terraform-provider-marketplace/internal/textfile"
)

// Credentials fills in a blank username or password from the host's entry in
// $NETRC or ~/.netrc. What is found nowhere stays blank.
func Credentials(host, givenUsername, givenPassword string) (username, password string, err error) {
	// A secret pasted into a CI system often brings its line end along.
	username, password = strings.TrimSpace(givenUsername), strings.TrimRight(givenPassword, "\r\n")
	if username != "" && password != "" {
		return username, password, nil
	}
	login, secret, err := netrcEntry(host, username)
	if err != nil {
		return "", "", err
	}
	return cmp.Or(username, login), cmp.Or(password, secret), nil
}

// netrcEntry returns the credentials for a host, and for a login if one is given.
// A "default" entry is ignored: it is meant for other hosts, and failed sign-ins
// can lock an account.
func netrcEntry(host, login string) (username, password string, err error) {
	name, raw, err := readNetrc()
	if err != nil {
		return "", "", err
	}
	text, err := textfile.Decode(raw)
	if err != nil {
		return "", "", fmt.Errorf("in %s: %w", name, err)
	}
	entries, err := netrc.Parse(strings.NewReader(text))
	if err != nil {
		return "", "", fmt.Errorf("in %s: %w", name, err)
	}

	// Host names ignore letter case, so try each spelling that the file has.
	for word := range strings.FieldsSeq(text) {
		if !strings.EqualFold(word, host) {
			continue
		}
		entry := entries.FindMachine(word, login)
		if entry == nil || entry.IsDefault() {
			continue
		}
		username, usernameErr := unquote(entry.Login)
		password, passwordErr := unquote(entry.Password)
		if usernameErr != nil || passwordErr != nil {
			return "", "", fmt.Errorf("in %s: the entry for %s has an open quote, a space between quotes, or more text after a value that starts with #", name, host)
		}
		return username, password, nil
	}
	return "", "", nil
}

// readNetrc returns no bytes when the user has no such file.
func readNetrc() (name string, raw []byte, err error) {
	if name = os.Getenv("NETRC"); name != "" {
		if raw, err = os.ReadFile(name); err != nil {
			err = fmt.Errorf("NETRC is set, but: %w", err)
		}
		return name, raw, err
	}

	home, _ := os.UserHomeDir()
	names := []string{".netrc"}
	if runtime.GOOS == "windows" {
		names = append(names, "_netrc")
	}
	for _, base := range names {
		name = filepath.Join(home, base)
		if raw, err = os.ReadFile(name); home != "" && !errors.Is(err, fs.ErrNotExist) {
			return name, raw, err
		}
	}
	return "", nil, nil
}

// unquote takes off the quotes that curl allows.
func unquote(word string) (string, error) {
	if strings.HasPrefix(word, `"`) {
		return strconv.Unquote(word)
	}
	// The parser lets a value that starts with # run to the end of its line.
	if len(strings.Fields(word)) > 1 {
		return "", strconv.ErrSyntax
	}
	return word, nil
}
