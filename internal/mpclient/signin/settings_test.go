package signin

import (
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
)

// setEnvironment gives a working environment, with the credentials in a netrc file.
func setEnvironment(t *testing.T) {
	t.Helper()
	t.Setenv("NETRC", writeFile(t, "netrc", entry))
	for name, value := range map[string]string{
		"ENDPOINT": "https://" + host, "USERNAME": "", "PASSWORD": "", "CA_FILE": "", "READ_ONLY": "True",
		"MAX_RETRIES": "0", "REQUEST_TIMEOUT": " 90s\n", "REQUESTS_PER_SECOND": "2.5",
	} {
		t.Setenv("MARKETPLACE_"+name, value)
	}
}

func TestConnectionComesFromTheEnvironmentAndNetrc(t *testing.T) {
	setEnvironment(t)
	c, err := FromEnvironment(false)
	if err != nil {
		t.Fatal(err)
	}
	if c.Endpoint.String() != "https://mp.example.com/lds" || c.Username != login || c.Password != "s3cret" ||
		!c.ReadOnly || c.MaxRetries != 0 || c.RequestTimeout != 90*time.Second || c.RequestsPerSecond != 2.5 {
		t.Errorf("got %+v", c)
	}
}

func TestProviderBlockComesBeforeTheEnvironment(t *testing.T) {
	setEnvironment(t)
	c, problems := Settings{Block: map[string]string{"password": "given", "read_only": "false", "max_retries": "many"}}.Config()
	if c.Username != login || c.Password != "given" || c.ReadOnly {
		t.Errorf("got %+v", c)
	}
	if len(problems) != 1 || problems[0].Setting != "max_retries" || problems[0].Summary != "Invalid max_retries" {
		t.Errorf("got the problems %v", problems)
	}
}

func TestMissingSettingsAreToldFromBadOnes(t *testing.T) {
	for _, tc := range []struct {
		name, value, want string
		notGiven          bool
	}{
		{"MARKETPLACE_ENDPOINT", " ", "missing endpoint: set MARKETPLACE_ENDPOINT to", true},
		{"MARKETPLACE_USERNAME", "risk@example.com", "missing password: set MARKETPLACE_PASSWORD, or add", true},
		{"MARKETPLACE_ENDPOINT", "http://" + host, "invalid MARKETPLACE_ENDPOINT: plain http", false},
		{"MARKETPLACE_READ_ONLY", "yes", "true or false", false},
		{"MARKETPLACE_CA_FILE", os.DevNull, "holds no certificate", false},
		{"MARKETPLACE_CA_FILE", "absent.pem", "give the absolute path", false},
		{"NETRC", "absent", "cannot read the netrc file", false},
	} {
		t.Run(tc.name+"="+tc.value, func(t *testing.T) {
			setEnvironment(t)
			t.Setenv(tc.name, tc.value)
			_, err := FromEnvironment(false)
			if err == nil || !strings.Contains(err.Error(), tc.want) || errors.Is(err, ErrNotGiven) != tc.notGiven {
				t.Errorf("got %v, want %q and ErrNotGiven = %v", err, tc.want, tc.notGiven)
			}
		})
	}
}

func TestMissingCredentialsAreAskedForWhereTheyAreRead(t *testing.T) {
	setEnvironment(t)
	netrc := writeFile(t, "other", "")
	t.Setenv("NETRC", netrc)
	if _, err := FromEnvironment(false); err == nil || !strings.Contains(err.Error(), " to "+netrc) {
		t.Errorf("got %v, want the file that NETRC names", err)
	}

	t.Setenv("MARKETPLACE_USERNAME", login)
	t.Setenv("MARKETPLACE_PASSWORD", "s3cret")
	_, problems := Settings{Block: map[string]string{"password": ""}}.Config()
	if len(problems) != 1 || !strings.Contains(problems[0].Error(), "take it out and set MARKETPLACE_PASSWORD") {
		t.Errorf("got %v, want to hear that the block hides the variable", problems)
	}
}

// A proxy that refuses a tunnel gives no status of the server's.
func TestAProxyThatRefusesIsAnsweredWithTheFormOfItsPassword(t *testing.T) {
	if got := NextStep(&mpclient.Error{Cause: mpclient.ErrProxy}); !strings.Contains(got, "http://user:password@") {
		t.Errorf("got %q", got)
	}
}
