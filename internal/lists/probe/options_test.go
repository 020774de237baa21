package probe

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestBadFlagsAreRefused(t *testing.T) {
	for arg, want := range map[string]string{
		"-delete-row=DELETE /rows/{identity}": "could touch a list other than the scratch list",
		"-update-list=PUT /lists/desk_prices": "could touch a list other than the scratch list",
		"-delete-list=DELETE /lists":          "lacks {list}",
		"-key=NG5F":                           "write name=value",
		"-wait=0s":                            "must be positive",
	} {
		_, err := parseFlags(arg)
		wantError(t, err, want)
	}
}

// setEnvironment gives a working environment, with the credentials in a netrc file.
func setEnvironment(t *testing.T) {
	t.Helper()
	netrc := filepath.Join(t.TempDir(), "netrc")
	if err := os.WriteFile(netrc, []byte("machine 127.0.0.1 login desk@example.com password s3cret\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("NETRC", netrc)
	for name, value := range map[string]string{
		"ENDPOINT": "http://127.0.0.1", "USERNAME": "", "PASSWORD": "", "CA_FILE": "", "READ_ONLY": "false",
		"MAX_RETRIES": "0", "REQUEST_TIMEOUT": "90s", "REQUESTS_PER_SECOND": "2.5",
	} {
		t.Setenv("MARKETPLACE_"+name, value)
	}
}

func TestReadsTheProvidersEnvironment(t *testing.T) {
	setEnvironment(t)
	var opts Options
	if err := opts.readEnvironment(); err != nil {
		t.Fatal(err)
	}
	c := opts.client
	if c.Endpoint.String() != "http://127.0.0.1/lds" || c.Username != "desk@example.com" || c.Password != "s3cret" ||
		c.MaxRetries != 0 || c.RequestTimeout != 90*time.Second || c.RequestsPerSecond != 2.5 {
		t.Errorf("got %+v", c)
	}
}

func TestBadEnvironmentIsRefused(t *testing.T) {
	for _, tc := range []struct{ name, value, want string }{
		{"MARKETPLACE_READ_ONLY", "True", "the probe has to write"},
		{"MARKETPLACE_READ_ONLY", "yes", "MARKETPLACE_READ_ONLY"},
		{"MARKETPLACE_ENDPOINT", "", "MARKETPLACE_ENDPOINT"},
		{"MARKETPLACE_USERNAME", "risk@example.com", "MARKETPLACE_PASSWORD"},
		{"MARKETPLACE_CA_FILE", os.DevNull, "holds no certificate"},
		{"MARKETPLACE_REQUEST_TIMEOUT", "90", `such as "90s"`},
		{"MARKETPLACE_MAX_RETRIES", "-1", "from 0 to 100"},
	} {
		t.Run(tc.name+"="+tc.value, func(t *testing.T) {
			setEnvironment(t)
			t.Setenv(tc.name, tc.value)
			wantError(t, new(Options).readEnvironment(), tc.want)
		})
	}
}
