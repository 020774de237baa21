package mockserver

import (
	"net/http"
	"strings"
	"testing"
	"time"
)

const (
	usd    = "ECB_EuroFxRef/ts?Currency=USD&fromDateTime=2011-10-10&toDateTime=2011-10-18"
	zurich = "user_weather/ts?City=Z%C3%BCrich&State=ZH&dateFormat=HH"
)

// csv returns the lines of a feed's answer in CSV.
func (f fixture) csv(path string) []string {
	f.t.Helper()
	req := f.request(http.MethodGet, "/feeds/"+path, "")
	req.Header.Set("Accept", mediaCSV)
	r := f.send(req)
	if r.status != http.StatusOK {
		f.t.Fatalf("%s: status %d: %s", path, r.status, r.body)
	}
	return strings.Split(strings.TrimSuffix(r.body, "\n"), "\n")
}

func TestDailySampleOfTheGuide(t *testing.T) {
	equal(t, start(t).csv(usd), strings.Fields(`Date,rate 2011-10-10,1.3593 2011-10-11,1.3607 2011-10-12,1.3766
		2011-10-13,1.3727 2011-10-14,1.3807 2011-10-17,1.3776 2011-10-18,1.3676`))
}

func TestHourlySampleOfTheGuide(t *testing.T) {
	got := start(t).csv("ERCOT_SettlementPointPrices/ts?cols=SettlementPointPrice&timezone=US/Central" +
		"&SettlementPointName=HB_NORTH&SettlementPointType=HU&toDateTime=2015-07-19&fromDateTime=2015-07-19")
	equal(t, got[:3], []string{"Date,SettlementPointPrice(HB_NORTH;HU)", "2015-07-19T00:00-0500,22.52", "2015-07-19T00:15-0500,24.81"})
	equal(t, got[9:], []string{"2015-07-19T02:00-0500,19.16"})
}

func TestDescribedSampleOfTheGuide(t *testing.T) {
	equal(t, start(t).csv("ECB_EuroFxRef/ts?Currency=AUD,CAD&fromDateTime=2014-05-04&toDateTime=2014-05-09T23:59:59"+
		"&cols=Rate&asOfDateTime=2014-05-08&insertTimes=true&timezone=UTC&desc=true"), []string{
		"Date,InsertTime,Rate(AUD | ECB European Central Bank, Currency: AUD - Australian Dollar per Euro)," +
			"InsertTime,Rate(CAD | ECB European Central Bank, Currency: CAD - Canadian Dollar per Euro)",
		"2014-05-05,2014-05-05T07:34:16.811-0500,1.4975,2014-05-05T07:34:16.811-0500,1.5242",
		"2014-05-06,2014-05-06T07:33:14.678-0500,1.4932,2014-05-06T07:33:14.678-0500,1.5232",
		"2014-05-07,2014-05-07T07:30:17.578-0500,1.4909,2014-05-07T07:30:17.578-0500,1.5164",
	})
}

func TestJSONSampleOfTheGuide(t *testing.T) {
	equal(t, start(t).get("/feeds/ECB_EuroFxRef/ts?Currency=JPY&descending=true&maxResults=1"),
		`{"series":[{"dates":["2015-07-07"],"values":[{"item":"133.88"}]}]}`)
}

func TestTimeSeriesParameters(t *testing.T) {
	f := start(t)
	for path, want := range map[string]string{
		usd + "&asOfDateTime=2011-10-13&maxResults=1":                 "2011-10-12,1.3755",
		usd + "&maxResults=2&descending=true&delimiter=|":             "2011-10-18|1.3676 2011-10-17|1.3776",
		usd + "&maxResults=1&dateFormat=dd/MM/yyyy&timezone=Etc/GMT0": "18/10/2011,1.3676",
		usd + "&numUnits=1&timeUnits=WEEK":                            "2011-10-10,1.3807 2011-10-17,1.3676",
		usd + "&numUnits=4&timeUnits=DAY":                             "2011-10-10,1.3727 2011-10-14,1.3776 2011-10-18,1.3676",
		usd + "&numUnits=1&timeUnits=MONTH":                           "2011-10-01,1.3676",
		usd + "&numUnits=1&timeUnits=QUARTER":                         "2011-10-01,1.3676",
		usd + "&numUnits=1&timeUnits=YEAR":                            "2011-01-01,1.3676",

		zurich:                                "15,88.0,61.0 16,NaN,62.0 17,NaN,NaN 18,85.0,60.0",
		zurich + "&skip=ANY_NAN":              "15,88.0,61.0 16,NaN,62.0 18,85.0,60.0",
		zurich + "&skip=ALL_NANS":             "15,88.0,61.0 18,85.0,60.0",
		zurich + "&fill=WITH_BLANK":           "15,88.0,61.0 16,,62.0 17,, 18,85.0,60.0",
		zurich + "&fill=WITH_ZERO":            "15,88.0,61.0 16,0.0,62.0 17,0.0,0.0 18,85.0,60.0",
		zurich + "&fill=FORWARD":              "15,88.0,61.0 16,88.0,62.0 17,88.0,62.0 18,85.0,60.0",
		zurich + "&fill=BACKWARD":             "15,88.0,61.0 16,85.0,62.0 17,85.0,60.0 18,85.0,60.0",
		zurich + "&numUnits=2&timeUnits=HOUR": "14,88.0,61.0 16,NaN,62.0 18,85.0,60.0",

		zurich + "&cols=lowtemp&timezone=UTC&maxResults=1":                                     "23,60.0",
		zurich + "&fromDateTime=2013-07-28T01:00:00.0000000%2B02:00":                           "18,85.0,60.0",
		zurich + "&toDateTime=2013-07-27T19:30&forceDateRange=true&fill=WITH_NAN&maxResults=2": "18,85.0,60.0 19,NaN,NaN",

		"ECB_EuroFxRef/ts?Currency=JPY&toDateTime=2015-07-08&forceDateRange=true&fill=FORWARD&maxResults=1": "2015-07-08,133.88",
		"user_weather/ts?city=Washington,+DC&state=us&maxResults=1":                                         "2013-07-27T16:00-0500,92.0,NaN",
	} {
		t.Run(path, func(t *testing.T) { equal(t, f.csv(path)[1:], strings.Fields(want)) })
	}
}

func TestNoDataIsAnEmptyAnswer(t *testing.T) {
	f := start(t)
	equal(t, f.csv("ECB_EuroFxRef/ts?Currency=XXX"), []string{""})
	equal(t, f.get("/feeds/ECB_EuroFxRef/ts?Currency=ZAR"), "{}")
}

func TestRatesAreRecent(t *testing.T) {
	weekAgo := time.Now().AddDate(0, 0, -7).Format(time.DateOnly)
	equal(t, len(start(t).csv("ECB_EuroFxRef/ts?Currency=USD&fromDateTime="+weekAgo)), 1+5)
}

func TestBadTimeSeriesRequestIsRefused(t *testing.T) {
	f := start(t)
	for path, want := range map[string]string{
		"user_weather/ts?City=Austin":                      "one value for each",
		usd + "&Ticker=M":                                  "no key name",
		usd + "&cols=Close":                                "no column",
		usd + "&asOfDateTime=2011-10-13T00:00+02:00":       "ISO 8601", // an unescaped + is a space
		usd + "&timezone=Mars":                             "unknown time zone",
		usd + "&fill=zero":                                 "fill must be one of",
		usd + "&forceDateRange=true":                       "fill is required",
		usd + "&numUnits=2":                                "timeUnits is required",
		usd + "&maxResults=0":                              "at least 1",
		usd + "&descending=yes":                            "true or false",
		usd + "&delimiter=ab":                              "one character",
		"ECB_EuroFxRef/ts/changes?Currency=USD&cols=Close": "no column",
	} {
		f.refused(http.MethodGet, "/feeds/"+path, "", want)
	}
}

func TestRangeAndChanges(t *testing.T) {
	f := start(t)
	equal(t, f.get("/feeds/ECB_EuroFxRef/ts/range?Currency=JPY"),
		`[{"Currency":"JPY","column":"Rate","firstDate":"2015-07-03","lastDate":"2015-07-07"}]`)
	equal(t, f.csv("ECB_EuroFxRef/ts/changes?currency=USD&fromDateTime=2011-10-17&toDateTime=2011-10-17&insertTimes=true"), []string{
		"Currency,column,date,type,value,previousValue,insertTime",
		"USD,Rate,2011-10-12,update,1.3766,1.3755,2011-10-17T09:00:00.000-0500",
		"USD,Rate,2011-10-17,insert,1.3776,,2011-10-17T07:45:00.000-0500",
	})
}
