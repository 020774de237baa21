package mockcmd

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"io"
	"io/fs"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/mpclient/signin"
)

func runEdit(t *testing.T, words string) (string, error) {
	t.Helper()
	var stdout strings.Builder
	err := Main(t.Context(), "mock", strings.Fields("edit "+words), &stdout, &stdout)
	return stdout.String(), err
}

func editableMock(t *testing.T, edits ...string) *mockserver.Server {
	t.Helper()
	mock := mockserver.New(mockserver.Options{})
	server := httptest.NewServer(withEdits(mock))
	t.Cleanup(server.Close)
	t.Setenv("MARKETPLACE_ENDPOINT", server.URL+mockserver.BasePath)
	for _, words := range edits {
		if _, err := runEdit(t, words); err != nil {
			t.Fatalf("%s: %v", words, err)
		}
	}
	return mock
}

func TestEditsMakeAListAsTheWebInterfaceWould(t *testing.T) {
	mock := editableMock(t,
		"create desk -description Prices", "create other", "delete other",
		"add desk ecb_eurofxref aud rate --company-columns Book",
		"add desk ECB_EuroFxRef USD Rate", "add desk ECB_EuroFxRef USD Rate", "remove desk ECB_EuroFxRef usd",
		"add desk ERCOT_SettlementPointPrices HB_NORTH;HU SettlementPointPrice",
		"add -pattern desk CME_NymexFutures NG.* Open,High",
		"set desk delimiter=pipe number_format=0.00", "map desk Unit 'EUR'")

	got, _ := mock.List("desk")
	want := mockserver.List{
		Name:     "desk",
		Settings: mockserver.Settings{Description: "Prices", Format: "csv", Delimiter: "|", Header: true, DateFormat: "yyyy-MM-dd", NumberFormat: "0.00"},
		Mappings: []string{"Unit = 'EUR'"},
		Rows: []mockserver.Row{
			{Type: "TS", Feed: "ECB_EuroFxRef", Keys: []string{"AUD"}, Columns: "Rate", CompanyMdColumns: "Book"},
			{Type: "TS", Feed: "ERCOT_SettlementPointPrices", Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"},
			{Type: "WILD", Feed: "CME_NymexFutures", Pattern: "NG.*", Columns: "Open,High"},
		},
	}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(mockserver.Row{}, "Identity", "TSID")); diff != "" || len(mock.ListNames()) != 1 {
		t.Errorf("lists %q, (-want +got):\n%s", mock.ListNames(), diff)
	}

	shown, _ := runEdit(t, "show desk")
	for _, want := range []string{"Unit = 'EUR'", "Rate (companyMdColumns: Book)", "HB_NORTH;HU", "pattern NG.*"} {
		if !strings.Contains(shown, want) {
			t.Errorf("show lacks %q:\n%s", want, shown)
		}
	}
}

func TestARowOfARetiredFeedCanBeRemoved(t *testing.T) {
	mock := editableMock(t, "create desk", "add desk ECB_EuroFxRef AUD Rate", "retire ECB_EuroFxRef", "remove desk ECB_EuroFxRef AUD")
	if list, _ := mock.List("desk"); len(list.Rows) > 0 {
		t.Errorf("the list holds %v", list.Rows)
	}
}

func TestBadEditSaysWhyAndChangesNothing(t *testing.T) {
	mock := editableMock(t, "create desk", "add desk ECB_EuroFxRef AUD Rate")
	before, _ := mock.List("desk")
	for words, want := range map[string]string{
		"create desk":                        "exists already",
		"rename desk":                        "create, add, remove",
		"show dsek":                          `its lists are ["desk"]`,
		"add desk ECB_EuroFxRef USD":         "add LIST FEED KEY COLUMNS",
		"add desk ECB USD Rate":              "-data adds your own",
		"add desk ECB_EuroFxRef USD Price":   `no column "Price"`,
		"add desk user_weather Bern LowTemp": `City, State, joined by ";"`,
		"remove desk ECB_EuroFxRef USD":      "has no row",
		"set desk description=a colour=red":  "choose from date_format",
		"set desk description=two words":     "with quotes",
		"set desk header=yes":                `"true" or "false"`,
		"delete desk -pattern":               `does not take -pattern; see "mock edit -help"`,
	} {
		_, err := runEdit(t, words)
		wantError(t, err, want)
	}
	if after, _ := mock.List("desk"); !cmp.Equal(before, after) {
		t.Errorf("the list is now %+v", after)
	}

	t.Setenv("MARKETPLACE_ENDPOINT", "")
	_, err := runEdit(t, "show desk")
	wantError(t, err, `run "mock" in another terminal, and paste the export lines`)
	if help, err := runEdit(t, "--help"); !errors.Is(err, flag.ErrHelp) || !strings.Contains(help, "map LIST NAME EXPRESSION") {
		t.Errorf("got %v and the help %q", err, help)
	}
}

func TestSampleListsAndAColleaguesEditShowOverTLS(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		ended <- Main(ctx, "mock", []string{"-tls", "-sample-lists"}, stdout, io.Discard)
		_ = stdout.Close()
	}()
	lines := bufio.NewScanner(printed)
	for range 4 {
		lines.Scan()
		name, value, _ := strings.Cut(strings.TrimPrefix(lines.Text(), "export "), "=")
		t.Setenv(name, strings.Trim(value, "'"))
	}

	if _, err := runEdit(t, "remove fx_rates ECB_EuroFxRef GBP"); err != nil {
		t.Fatal(err)
	}
	config, err := signin.FromEnvironment(false)
	if err != nil || config.Endpoint.Scheme != "https" {
		t.Fatalf("got %v and the error %v", config.Endpoint, err)
	}
	client := mpclient.New(config)
	if list, err := client.GetList(ctx, "fx_rates"); err != nil || len(list.Rows) != 2 {
		t.Errorf("got %+v, %v; want AUD and USD", list, err)
	}
	if list, err := client.ListConfiguration(ctx, "gas_futures"); err != nil || !strings.Contains(list.Attachments()["mappings"], "Commodity") {
		t.Errorf("got %+v, %v; want a mapping", list, err)
	}

	stop()
	if err := <-ended; err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(os.Getenv("MARKETPLACE_CA_FILE")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the certificate is left behind: %v", err)
	}
}
