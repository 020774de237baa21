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
	"strings"

	"terraform-provider-marketplace/internal/text/textfile"
)

// Credentials fills in a blank username or password from the host's entry in
// $NETRC or ~/.netrc. What is found nowhere stays blank.
func Credentials(host, givenUsername, givenPassword string) (username, password string, err error) {
	// A secret pasted into a CI system often brings its line end along.
	username, password = strings.TrimSpace(givenUsername), strings.TrimRight(givenPassword, "\r\n")
	if username != "" && password != "" {
		return username, password, nil
	}
	entry, err := lookUpNetrc(host, username)
	if err != nil {
		return "", "", err
	}
	return cmp.Or(username, entry.login), cmp.Or(password, entry.password), nil
}

// lookUpNetrc returns the host's first entry that has a password, and the login
// if one is given. Failing that, an entry that has only a login will do.
func lookUpNetrc(host, login string) (netrcEntry, error) {
	name, raw, err := readNetrc()
	if err != nil {
		return netrcEntry{}, err
	}
	text, err := textfile.Decode(raw)
	if err != nil {
		return netrcEntry{}, fmt.Errorf("in %s, %w", name, err)
	}
	entries, err := netrcEntries(text, host)
	if err != nil {
		return netrcEntry{}, fmt.Errorf("in %s, %w", name, err)
	}

	var partial netrcEntry
	for _, entry := range entries {
		switch {
		case login != "" && entry.login != "" && entry.login != login:
		case entry.password != "" && cmp.Or(login, entry.login) != "":
			return entry, nil
		default:
			partial = cmp.Or(partial, entry)
		}
	}
	return partial, nil
}

// readNetrc returns no bytes when the user has no such file.
func readNetrc() (name string, raw []byte, err error) {
	if name = os.Getenv("NETRC"); name != "" {
		if raw, err = os.ReadFile(name); err != nil {
			err = fmt.Errorf("NETRC names a file that cannot be read (%w): give its absolute path", err)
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
