package signin

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const (
	host  = "mp.example.com"
	login = "desk@example.com"
	entry = "machine mp.example.com login desk@example.com password s3cret"
)

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	name = filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

func wantCredentials(t *testing.T, given, want [2]string) {
	t.Helper()
	username, password, err := Credentials(host, given[0], given[1])
	if got := [2]string{username, password}; err != nil || got != want {
		t.Errorf("Credentials(%q) = %q, %v; want %q", given, got, err, want)
	}
}

func TestNetrcIsReadAsPeopleSaveIt(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(entry + "\r\n")
	if err != nil {
		t.Fatal(err)
	}
	for name, tc := range map[string]struct{ file, password string }{
		"no final line end":     {entry, "s3cret"},
		"indented, with CRLF":   {"machine mp.example.com\r\n\tlogin desk@example.com\r\n\tpassword s3cret\r\n", "s3cret"},
		"byte order mark":       {"\uFEFF" + entry, "s3cret"},
		"UTF-16":                {utf16, "s3cret"},
		"Windows-1252":          {entry + "\xe9\n", "s3creté"},
		"comments":              {"# old: machine mp.example.com\n" + entry + " # since May\n", "s3cret"},
		"among other hosts":     {"machine a login b password c\n\n" + entry + "\ndefault login d password e\n", "s3cret"},
		"host in capitals":      {"machine MP.Example.com login desk@example.com password s3cret", "s3cret"},
		"quoted":                {`machine mp.example.com login "desk@example.com" password "s3\"cret"`, `s3"cret`},
		"password with a hash":  {"machine mp.example.com login desk@example.com password #s3#\n", "#s3#"},
		"password before login": {"machine mp.example.com password s3cret login desk@example.com", "s3cret"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("NETRC", writeFile(t, "netrc", tc.file))
			wantCredentials(t, [2]string{}, [2]string{login, tc.password})
		})
	}
}

// Each password is the one that curl 7.88 sends for the file.
func TestNetrcIsReadAsCurlReadsIt(t *testing.T) {
	const start = "machine mp.example.com login desk@example.com "
	for file, password := range map[string]string{
		start + `password "s3cret word"`:                                    "s3cret word",
		start + `password a\b\\c`:                                           `a\b\\c`,
		start + `password "a\b\\c\"d\t\x41"`:                                "ab\\c\"d\tx41",
		start + `password a"b"`:                                             `a"b"`,
		start + `password "#a b"`:                                           "#a b",
		start + "password a\u00a0b":                                         "a\u00a0b",
		start + "password\n# since May\ns3cret":                             "s3cret",
		start + "password # since May\ns3cret":                              "s3cret",
		start + "password machine":                                          "machine",
		start + `port 443 account x password s3cret # it"s "new`:            "s3cret",
		start + "\n" + entry:                                                "s3cret",
		entry + " login risk@example.com password other":                    "s3cret",
		"MACHINE mp.example.com LOGIN desk@example.com PASSWORD s3cret":     "s3cret",
		`machine "mp.example.com" "login" desk@example.com password s3cret`: "s3cret",
		"machine other login a password b login c password d\n" + entry:     "s3cret",
		"machine other login\n" + entry:                                     "s3cret",
		"machine other login a password default\n" + entry:                  "s3cret",
		"macdef init\n" + start + "password macro\n\n" + entry:              "s3cret",
	} {
		t.Setenv("NETRC", writeFile(t, "netrc", file))
		wantCredentials(t, [2]string{}, [2]string{login, password})
	}
}

func TestNoOtherEntrysPasswordIsTaken(t *testing.T) {
	for _, next := range []string{"machine other login a password b", "default password b", "password # to come\nmachine other password b", `machine other password "b`} {
		t.Setenv("NETRC", writeFile(t, "netrc", "machine mp.example.com login desk@example.com\n"+next))
		wantCredentials(t, [2]string{}, [2]string{login, ""})
	}
}

func FuzzNetrc(f *testing.F) {
	f.Add("machine other login a password \"b\nmacdef x\ny", "s3cret")
	f.Add("default login #\nmachine", "a \"b\\\n#")
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)
	f.Fuzz(func(t *testing.T, rest, password string) {
		entries, err := netrcEntries(`machine mp.example.com login a password "`+quote.Replace(password)+"\"\ndefault\n"+rest, host)
		if err != nil && !strings.Contains(strings.ToLower(strings.ReplaceAll(rest, `\`, "")), host) {
			t.Fatalf("another host's entry is an error: %v", err)
		}
		if err == nil && entries[0] != (netrcEntry{"a", password}) {
			t.Fatalf("got %q, want the password %q", entries[0], password)
		}
	})
}

func TestNetrcFillsInOnlyWhatIsMissing(t *testing.T) {
	t.Setenv("NETRC", writeFile(t, "netrc", entry+"\nmachine mp.example.com login risk@example.com password other\n"))
	wantCredentials(t, [2]string{"risk@example.com", ""}, [2]string{"risk@example.com", "other"})
	wantCredentials(t, [2]string{"", "given"}, [2]string{login, "given"})
	wantCredentials(t, [2]string{"new@example.com", ""}, [2]string{"new@example.com", ""})
	wantCredentials(t, [2]string{" new@example.com\n", " given \r\n"}, [2]string{"new@example.com", " given "})
}

func TestDefaultEntryIsNeverUsed(t *testing.T) {
	t.Setenv("NETRC", writeFile(t, "netrc", "# mp.example.com\ndefault login anonymous password guest\n"))
	wantCredentials(t, [2]string{}, [2]string{})
}

func TestNetrcInTheHomeFolderIsOptional(t *testing.T) {
	t.Setenv("NETRC", "")
	for home, want := range map[string][2]string{
		filepath.Dir(writeFile(t, ".netrc", entry)): {login, "s3cret"},
		t.TempDir(): {},
	} {
		t.Setenv("HOME", home)
		t.Setenv("USERPROFILE", home)
		wantCredentials(t, [2]string{}, want)
	}
}

func TestUnclearNetrcIsAnErrorWithoutThePassword(t *testing.T) {
	for want, file := range map[string]string{
		"an open quote": `machine mp.example.com login desk@example.com password "s3cret`,
		"starts with #": "machine mp.example.com password #s3cret login desk@example.com",
		"line 2":        entry + "\npassword s3cret",
		"binary data":   entry + "\x00\xff",
	} {
		t.Run(want, func(t *testing.T) {
			t.Setenv("NETRC", writeFile(t, "netrc", file))
			_, _, err := Credentials(host, "", "")
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "s3cret") {
				t.Errorf("got %v, want an error with %q and without the password", err, want)
			}
		})
	}
}
