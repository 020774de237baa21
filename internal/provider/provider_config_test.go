package provider

import (
	"encoding/base64"
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// environment points a plugin at the mock.
func (s *server) environment() []string {
	return []string{"MARKETPLACE_ENDPOINT=" + s.endpoint, "MARKETPLACE_USERNAME=" + mockserver.Username, "MARKETPLACE_PASSWORD=" + mockserver.Password}
}

func TestMissingOrBadSettingsSayWhatToSet(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := pluginWorkspace(t).configure(deskList())
	w.plan().fails("Missing endpoint", "https://mp.morningstarcommodity.com/lds", "https://data.zema.global/lds")

	w.env = append(w.env, s.environment()[:2]...)
	w.plan().fails("Missing password", "MARKETPLACE_PASSWORD", "machine 127.0.0.1 login")

	w.env = append(w.env, s.environment()[2], "MARKETPLACE_READ_ONLY=yes", "MARKETPLACE_MAX_RETRIES=-1",
		"MARKETPLACE_REQUEST_TIMEOUT=90", "MARKETPLACE_REQUESTS_PER_SECOND=0", "MARKETPLACE_CA_FILE=main.tf")
	w.plan().fails("Invalid MARKETPLACE_READ_ONLY", "Invalid MARKETPLACE_MAX_RETRIES", `such as "90s"`, "Invalid MARKETPLACE_REQUESTS_PER_SECOND", "holds no certificate")

	s.workspace(`routes = { delete_row = "DELETE /lists/{list}/rows" }`).configure(deskList()).plan().fails("lacks {identity}")
	if got := s.Requests(); len(got) > 0 {
		t.Errorf("%d requests were sent", len(got))
	}
}

func TestSettingsComeFromTheBlockThenTheEnvironmentThenNetrc(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	secure := httptest.NewTLSServer(s)
	defer secure.Close()

	w := pluginWorkspace(t, "MARKETPLACE_ENDPOINT="+secure.URL, "MARKETPLACE_READ_ONLY=true").configure(deskList())
	w.file("netrc", "machine other.test login a password b\nmachine 127.0.0.1 login "+mockserver.Username+" password "+mockserver.Password+"\n")
	w.file("ca.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw})))
	w.env = append(w.env, "NETRC="+filepath.Join(w.dir, "netrc"))
	w.apply().fails("certificate is not trusted", "ca_file")

	w.env = append(w.env, "MARKETPLACE_CA_FILE=ca.pem")
	w.apply().fails("read_only is set")
	w.configure(deskList(), "provider \"marketplace\" {\nread_only = false\nmax_retries = 1\nrequests_per_second = 20.5\n}").apply().succeeds()
	if agent := s.Requests()[0].Header.Get("User-Agent"); !strings.HasPrefix(agent, "terraform-provider-marketplace/") {
		t.Errorf("User-Agent: %q", agent)
	}

	w.env = append(w.env, "MARKETPLACE_PASSWORD=wrong")
	w.plan().fails("status 401")
}

func TestPasswordShowsNowhereEvenWhenEchoed(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	token := base64.StdEncoding.EncodeToString([]byte(mockserver.Username + ":" + mockserver.Password))
	w := pluginWorkspace(t, append(s.environment(), "TF_LOG=TRACE")...).configure(deskList(rates("AUD")))
	w.apply().succeeds().says("POST /lds/lists/desk/rows: status 200").omits(mockserver.Password, token)

	s.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Method: http.MethodPost, Status: http.StatusForbidden, Body: "Basic " + token + " is " + mockserver.Password})
	w.configure(deskList(rates("AUD", "BGN"))).apply().exits(1).says("Basic ***").omits(mockserver.Password, token[:40])
	if state := w.read("terraform.tfstate"); strings.Contains(state, mockserver.Password) || strings.Contains(state, token) {
		t.Error("state holds the password")
	}
}
