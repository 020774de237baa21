package provider

import (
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
			return "", "", fmt.Errorf("in %s: the entry for %s has an open quote, or a space between quotes", name, host)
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
	return word, nil
}
