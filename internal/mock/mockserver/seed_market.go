package mockserver

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"time"
)

// seededMarket holds the guide's figures, and made-up ones around them.
func seededMarket(now time.Time) *market {
	m := &market{points: map[columnRef][]point{}, moving: map[keyRef]schedule{}, metadata: map[keyRef]map[string]string{}}
	m.seedRates(now)
	m.seedPower()
	m.seedWeather()
	m.seedFutures()
	m.seedItems()
	return m
}

// seed adds a value from literals, which are in the server's zone.
func (m *market) seed(feedName, key, column, date, value, inserted string) {
	m.add(refer(feedName, strings.Split(key, ";")), column,
		point{date: mustMoment(date), value: value, inserted: mustMoment(inserted).Time})
}

// seedIntraday adds values at even steps, all inserted at one time.
func (m *market) seedIntraday(feedName, key, column, start string, step time.Duration, inserted, values string) {
	date := mustMoment(start).Time
	for value := range strings.FieldsSeq(values) {
		m.seed(feedName, key, column, date.Format(time.RFC3339), value, inserted)
		date = date.Add(step)
	}
}

func mustMoment(literal string) moment {
	m, err := parseMoment(literal, serverZone())
	if err != nil {
		panic(err)
	}
	return m
}

func (m *market) seedRates(now time.Time) {
	for _, r := range []struct{ currency, date, rate, inserted string }{
		{"USD", "2011-10-10", "1.3593", "2011-10-10T07:45"},
		{"USD", "2011-10-11", "1.3607", "2011-10-11T07:45"},
		{"USD", "2011-10-12", "1.3755", "2011-10-12T07:45"},
		{"USD", "2011-10-12", "1.3766", "2011-10-17T09:00"}, // the correction
		{"USD", "2011-10-13", "1.3727", "2011-10-13T07:45"},
		{"USD", "2011-10-14", "1.3807", "2011-10-14T07:45"},
		{"USD", "2011-10-17", "1.3776", "2011-10-17T07:45"},
		{"USD", "2011-10-18", "1.3676", "2011-10-18T07:45"},
		{"AUD", "2014-05-05", "1.4975", "2014-05-05T07:34:16.811"},
		{"AUD", "2014-05-06", "1.4932", "2014-05-06T07:33:14.678"},
		{"AUD", "2014-05-07", "1.4909", "2014-05-07T07:30:17.578"},
		{"AUD", "2014-05-08", "1.4861", "2014-05-08T07:31"},
		{"CAD", "2014-05-05", "1.5242", "2014-05-05T07:34:16.811"},
		{"CAD", "2014-05-06", "1.5232", "2014-05-06T07:33:14.678"},
		{"CAD", "2014-05-07", "1.5164", "2014-05-07T07:30:17.578"},
		{"CAD", "2014-05-08", nan, "2014-05-08T07:31"},
		{"BGN", "2014-05-05", "1.9558", "2014-05-05T07:34:16.811"},
		{"JPY", "2015-07-03", "136.31", "2015-07-03T07:45"},
		{"JPY", "2015-07-06", "135.12", "2015-07-06T07:45"},
		{"JPY", "2015-07-07", "133.88", "2015-07-07T07:45"},
	} {
		m.seed(feedECB, r.currency, "Rate", r.date, r.rate, r.inserted)
	}

	// JPY gets no recent value, so that there is a stale series to find.
	for currency, rate := range map[string]float64{
		"AUD": 1.65, "BGN": 1.95, "CAD": 1.48, "CHF": 0.94, "CNY": 7.81, "CZK": 25.1, "GBP": 0.85, "USD": 1.08,
	} {
		for age := 1; age <= 5; age++ {
			date := now.UTC().AddDate(0, 0, -age).Format(time.DateOnly)
			m.seed(feedECB, currency, "Rate", date, strconv.FormatFloat(rate+0.0011*float64(age), 'f', 4, 64), date+"T07:45")
		}
	}

	for currency, name := range map[string]string{"AUD": "Australian Dollar", "CAD": "Canadian Dollar", "USD": "US Dollar"} {
		m.metadata[refer(feedECB, []string{currency})] = map[string]string{
			descriptionField: "ECB European Central Bank, Currency: " + currency + " - " + name + " per Euro",
			"Unit":           currency + "/EUR",
		}
	}
}

func (m *market) seedPower() {
	for key, prices := range map[string]string{
		"HB_NORTH;HU": "22.52 24.81 21.05 21.15 20.79 20.37 19.73 19.3 19.16",
		"HB_SOUTH;HU": "22.4 24.66 NaN 21.02 20.7 20.31 19.6 19.21 19.05",
	} {
		m.seedIntraday(feedERCOT, key, "SettlementPointPrice", "2015-07-19T00:00", 15*time.Minute, "2015-07-19T03:00", prices)
	}
	for key, prices := range map[string]string{"0051288": "23.1 22.45 21.9", "1047909": "24.05 23.3 22.75"} {
		m.seedIntraday(feedPJM, key, "totalLMP", "2017-04-12T00:00-04:00", time.Hour, "2017-04-11T12:30", prices)
	}
}

func (m *market) seedWeather() {
	const inserted = "2013-07-28T06:00"
	for column, values := range map[string]string{"HighTemp": "100.0 100.0 100.0 100.0", "LowTemp": "72.29 72.3 72.31 72.31"} {
		m.seedIntraday(feedWeather, "Austin;TX", column, "2013-07-27T15:00", time.Hour, inserted, values)
	}
	for column, values := range map[string]string{"HighTemp": "88.0 NaN NaN 85.0", "LowTemp": "61.0 62.0 NaN 60.0"} {
		m.seedIntraday(feedWeather, "Zürich;ZH", column, "2013-07-27T15:00", time.Hour, inserted, values)
	}
	m.seedIntraday(feedWeather, "Washington, DC;US", "HighTemp", "2013-07-27T15:00", time.Hour, inserted, "91.0 92.0")
}

// seedFutures prices the monthly contracts of 2025 on the day of the guide's
// curve and the day before. A price rises by a cent for each month and day.
func (m *market) seedFutures() {
	for _, root := range []struct {
		name  string
		cents int
	}{{"CL", 5500}, {"NG", 280}} {
		for month, code := range monthCodes {
			symbol := root.name + "5" + string(code)
			start := time.Date(2025, time.January+time.Month(month), 1, 0, 0, 0, 0, time.UTC)
			m.contracts = append(m.contracts, Contract{
				Feed: feedNymex, Root: root.name, Key: symbol, DeliveryType: "Month",
				Expiration:    start.AddDate(0, 0, -5).Format(time.DateOnly),
				DeliveryStart: start.Format(time.DateOnly),
				DeliveryEnd:   start.AddDate(0, 1, -1).Format(time.DateOnly),
			})
			for i, date := range []string{"2018-08-27", "2018-08-28"} {
				for column, spread := range map[string]int{"Open": -2, "High": 3, "Low": -4, "Settlement_Price": 0} {
					price := strconv.FormatFloat(float64(root.cents+month+i+spread)/100, 'f', -1, 64)
					m.seed(feedNymex, symbol, column, date, price, date+"T15:00")
				}
				m.seed(feedNymex, symbol, "Volume", date, strconv.Itoa(1200-100*month), date+"T15:00")
			}
		}
	}
}

func (m *market) seedItems() {
	for _, item := range []struct{ itemType, stamp, stored, line string }{
		{"src", "20111014_074410", "2011-10-14T07:45:30", "USD,2011-10-14,1.3807"},
		{"src", "20111017_074413", "2011-10-17T07:45:35", "USD,2011-10-17,1.3776"},
		{"cf", "20111017_074520", "2011-10-17T07:46:10", "USD,2011-10-17,1.3776"},
		{"delta", "20111018_074415", "2011-10-18T07:45:40", "USD,2011-10-18,1.3676"},
	} {
		name := item.itemType + "_LIM_" + feedECB + "_csv_" + item.stamp
		m.addItem(Item{
			Feed: feedECB, ID: name + ".zip", Type: item.itemType, Stored: mustMoment(item.stored).Time,
			Data: zipped(name+".csv", "Currency,Date,Rate\n"+item.line+"\n"),
		})
	}
}

// zipped does not compress, so its bytes are the same under every Go release.
func zipped(name, content string) []byte {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
	if err == nil {
		_, err = io.WriteString(w, content)
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		panic(err) // writing to memory does not fail
	}
	return b.Bytes()
}
