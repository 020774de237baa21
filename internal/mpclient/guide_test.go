package mpclient

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"

	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/text/moment"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// These tests take their requests and figures from the API guide, and use a
// plain handler: a misreading that the mock shares cannot pass here.

// guideServer answers "METHOD /path?query" with a body, and fails the test on any
// other request. The order of the parameters does not count.
func guideServer(t *testing.T, accept string, answers map[string]string) *Client {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for line, body := range answers {
			want, _ := url.Parse(line[len(r.Method)+1:])
			if line[:len(r.Method)] == r.Method && r.URL.Path == "/lds"+want.Path && r.URL.Query().Encode() == want.Query().Encode() && r.Header.Get("Accept") == accept {
				_, _ = io.WriteString(w, body)
				return
			}
		}
		t.Errorf("unexpected %s %s, accepting %q", r.Method, r.URL, r.Header.Get("Accept"))
		w.WriteHeader(http.StatusTeapot)
	}))
	t.Cleanup(server.Close)
	return New(Config{Endpoint: must(ParseEndpoint(server.URL, false)), Username: testUser, Password: testPassword})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func momentOf(text string) moment.Moment { return must(moment.Parse(text)) }

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got the error %v, want %v", got, want)
	}
}

func TestGuideDailySeries(t *testing.T) {
	const body = "Date,rate\n2011-10-10,1.3593\n2011-10-11,1.3607\n2011-10-12,1.3766\n"
	c := guideServer(t, transport.CSV, map[string]string{"GET /feeds/ECB_EuroFxRef/ts?Currency=USD&fromDateTime=2011-10-10": body})

	got := must(c.TimeSeries(t.Context(), "ECB_EuroFxRef", SeriesQuery{Keys: map[string]string{"Currency": "USD"}, From: momentOf("2011-10-10")}))
	wantEqual(t, got, TimeSeries{CSV: body, Dates: []string{"2011-10-10", "2011-10-11", "2011-10-12"}, Series: []Series{
		{Column: "rate", Key: "USD", Values: []Point{"1.3593", "1.3607", "1.3766"}, Latest: "1.3766"},
	}})
}

func TestGuideHourlySeries(t *testing.T) {
	c := guideServer(t, transport.CSV, map[string]string{
		"GET /feeds/ERCOT_SettlementPointPrices/ts?cols=SettlementPointPrice&timezone=US/Central&SettlementPointName=HB_NORTH" +
			"&SettlementPointType=HU&toDateTime=2015-07-19&fromDateTime=2015-07-19": "Date,SettlementPointPrice(HB_NORTH;HU)\r\n2015-07-19T00:00-0500,22.52\r\n2015-07-19T00:15-0500,24.81\r\n",
	})

	got := must(c.TimeSeries(t.Context(), "ERCOT_SettlementPointPrices", SeriesQuery{
		Keys:    map[string]string{"SettlementPointName": "HB_NORTH", "SettlementPointType": "HU"},
		Columns: []string{"SettlementPointPrice"}, Timezone: "US/Central", From: momentOf("2015-07-19"), To: momentOf("2015-07-19"),
	}))
	wantEqual(t, got.Dates, []string{"2015-07-19T00:00-0500", "2015-07-19T00:15-0500"})
	wantEqual(t, got.Series, []Series{{Column: "SettlementPointPrice", Key: "HB_NORTH;HU", Values: []Point{"22.52", "24.81"}, Latest: "24.81"}})
}

func TestGuideHeaderWithDescriptionsAndInsertTimes(t *testing.T) {
	const aud, cad = "ECB European Central Bank, Currency: AUD - Australian Dollar per Euro", "ECB European Central Bank, Currency: CAD - Canadian Dollar per Euro"
	const first, second = "2014-05-05T07:34:16.811-0500", "2014-05-06T07:33:14.678-0500"
	const body = "Date,InsertTime,Rate(AUD | " + aud + "),InsertTime,Rate(CAD | " + cad + ")\n" +
		"2014-05-05," + first + ",1.4975," + first + ",1.5242\n2014-05-06," + second + ",1.4932," + second + ",1.5232\n"
	c := guideServer(t, transport.CSV, map[string]string{
		"GET /feeds/ECB_EuroFxRef/ts?Currency=AUD,CAD&fromDateTime=2014-05-04&toDateTime=2014-05-09T23:59:59&cols=Rate&asOfDateTime=2014-05-08&insertTimes=true&timezone=UTC&desc=true": body,
	})

	got := must(c.TimeSeries(t.Context(), "ECB_EuroFxRef", SeriesQuery{
		Keys: map[string]string{"Currency": "AUD,CAD"}, Columns: []string{"Rate"}, Timezone: "UTC", InsertTimes: true, Descriptions: true,
		From: momentOf("2014-05-04"), To: momentOf("2014-05-09T23:59:59"), AsOf: momentOf("2014-05-08"),
	}))
	wantEqual(t, got.Series, []Series{
		{Column: "Rate", Key: "AUD", Description: aud, Values: []Point{"1.4975", "1.4932"}, InsertTimes: []string{first, second}, Latest: "1.4932"},
		{Column: "Rate", Key: "CAD", Description: cad, Values: []Point{"1.5242", "1.5232"}, InsertTimes: []string{first, second}, Latest: "1.5232"},
	})
}

func TestGuideKeys(t *testing.T) {
	c := guideServer(t, transport.JSON, map[string]string{
		"GET /feeds/ECB_EuroFxRef/keys?limit=500":        `{"matche":[{"keys":{"key":"Currency","value":"AUD"}},{"keys":{"key":"Currency","value":"BGN"}}]}`,
		"GET /feeds/ECB_EuroFxRef/keys?limit=500&page=1": `{}`,
	})
	wantEqual(t, must(c.Keys(t.Context(), "ECB_EuroFxRef", KeysQuery{Limit: 500})),
		Keys{Names: []string{"Currency"}, Values: [][]string{{"AUD"}, {"BGN"}}, Complete: true, Requests: 2})
}

func TestGuideItems(t *testing.T) {
	const id = "src_LIM_ECB_EuroFxRef_csv_20111017_074413.zip"
	c := guideServer(t, transport.JSON, map[string]string{
		"GET /feeds/ECB_EuroFxRef/items?time=2011-10-17&limit=-1": `[{"feedName":"ECB_EuroFxRef","itemId":"` + id + `","length":521,
			"md5checksum":"a235f8183dbc187aac1c987cedc1787d","storeTime":"2011-10-17T07:45:35-05:00","type":"src","uri":"http://former-host.invalid/lds/x.zip"}]`,
		"GET /feeds/ECB_EuroFxRef/items?time=2011-10-17&limit=-1&skip=1": `[]`,
	})
	wantEqual(t, must(c.Items(t.Context(), "ECB_EuroFxRef", ItemsQuery{From: momentOf("2011-10-17")})), []Item{{
		ID: id, Type: "src", Length: 521, MD5: "a235f8183dbc187aac1c987cedc1787d", StoreTime: "2011-10-17T07:45:35-05:00",
		URL: c.endpoint.String() + "/feeds/ECB_EuroFxRef/items/" + id,
	}})
}

func TestGuideRows(t *testing.T) {
	c := guideServer(t, transport.JSON, map[string]string{"GET /lists/newlist1": `{"rows":[{"columns":"Rate","companyMdColumns":"col3","feedName":"ECB_EuroFxRef",
		"identity":"df80d7316e46a442f7b4d4b424faca15f9d0f0ef","keys":"AUD","tsid":"ad4cecff-9a5b-4c64-a002-305ab8e8be50","type":"TS"}]}`})
	row := must(c.PeekList(t.Context(), "newlist1")).Rows[0]
	wantEqual(t, []string{row.Type, row.Feed, row.Keys, row.Columns, row.Identity, row.TSID, string(row.Extra["companyMdColumns"])},
		[]string{"TS", "ECB_EuroFxRef", "AUD", "Rate", "df80d7316e46a442f7b4d4b424faca15f9d0f0ef", "ad4cecff-9a5b-4c64-a002-305ab8e8be50", `"col3"`})
}

func TestGuideTicket(t *testing.T) {
	const id = "38e1f907-c956-42b1-bd10-83e9697f50d1"
	c := guideServer(t, transport.JSON, map[string]string{
		"POST /lists/ECB/tickets?fromDateTime=2017-09-01&toDateTime=2017-09-09&lastValue=true": `{"creationTime":"2017-09-07T08:56:04.990-05:00","status":"PENDING","ticketId":"` + id + `"}`,
		"GET /lists/tickets/" + id: `{"creationTime":"2017-09-07T08:56:05-05:00","status":"DONE","ticketId":"` + id + `"}`,
	})
	order := TicketOrder{ContentFilter{From: momentOf("2017-09-01"), To: momentOf("2017-09-09")}, true}
	wantEqual(t, must(c.fetchTickets(t.Context(), order.request("ECB"))).tickets, []Ticket{{id, TicketPending, "2017-09-07T08:56:04.990-05:00"}})
	wantEqual(t, must(c.Ticket(t.Context(), id)), Ticket{id, TicketDone, "2017-09-07T08:56:05-05:00"})
}
