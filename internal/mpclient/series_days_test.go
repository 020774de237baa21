package mpclient

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

func daysQuery(keys ...string) DaysQuery {
	q := DaysQuery{Feed: "F", KeyNames: []string{"K"}, Columns: []string{"Rate", "Price (USD)"}, From: time.Date(2014, time.May, 5, 0, 0, 0, 0, time.UTC)}
	for _, key := range keys {
		q.Keys = append(q.Keys, []string{key})
	}
	return q
}

// describeDays gives each column as "key column date/inserted...".
func describeDays(q DaysQuery, days Days) (columns []string) {
	for _, column := range days.Columns {
		text := q.Keys[column.Key][0] + " " + column.Column
		for _, day := range column.Days {
			if text += day.Date.Format(" 01-02"); !day.Inserted.IsZero() {
				text += day.Inserted.Format("/01-02")
			}
		}
		columns = append(columns, text)
	}
	return columns
}

func TestDaysGoByTheHeaderAlone(t *testing.T) {
	for _, tc := range []struct {
		keys []string
		body string
		want []string
	}{
		{[]string{"AUD", "CAD"}, "Date,InsertTime,Rate(CAD),InsertTime,rate(aud),InsertTime,Rate(CHF)\r\n" +
			"2014-05-05,2014-05-06T07:34:16.811-0500,1.5242,,NaN,,1\r\n2014-05-06,, ,NaN,1.4932,,1\r\n\r\n", []string{"CAD Rate 05-05/05-06", "AUD Rate 05-06"}},
		{[]string{"AUD", "CAD"}, "Date,Rate\n2014-05-05,1\n", nil},
		{[]string{"USD"}, "\uFEFFDateTime,Price (USD),Rate(USD)\n2014-05-05T23:00-0500,1,\n2014-05-05T23:15-0500,\"1,5\",\n2014-05-06T00:00-0500,,0", []string{"USD Price (USD) 05-05", "USD Rate 05-06"}},
		{[]string{"USD", "a)(b"}, "Date,Price (USD)(USD),Rate(a)(b)\n2014-05-05,1,1\n", []string{"USD Price (USD) 05-05", "a)(b Rate 05-05"}},
		{[]string{"Zürich, ZH"}, "Date,Rate(Z\xfcrich, ZH),\"Price (USD)(Z\xfcrich, ZH)\"\n2014-05-05,1,\n", []string{"Zürich, ZH Rate 05-05", "Zürich, ZH Price (USD)"}},
		{[]string{"AUD"}, "{}", nil},
		{[]string{"AUD"}, "", nil},
	} {
		client, _ := scripted(replyOK(tc.body))
		q := daysQuery(tc.keys...)
		days, err := client.Days(t.Context(), q)
		if diff := cmp.Diff(tc.want, describeDays(q, days)); diff != "" || err != nil {
			t.Errorf("%q: %v (-want +got):\n%s", tc.body, err, diff)
		}
	}
}

func TestDaysOfAnAnswerThatBreaksAreReadAgainFromTheStart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		broken := io.MultiReader(strings.NewReader("Date,Rate\n"+strings.Repeat("2014-05-09,1\n", 1000)+"2014-0"), iotest.ErrReader(io.ErrUnexpectedEOF))
		client, _ := scripted(reply{Status: http.StatusOK, Reader: func(*http.Request) io.Reader { return broken }}, replyOK("Date,Rate\n2014-05-06,1\n2014-05-05,NaN\n"))
		q := daysQuery("AUD")
		days, err := client.Days(t.Context(), q)
		if got := describeDays(q, days); err != nil || days.Lines != 2 || !days.Oldest.Equal(q.From) || !cmp.Equal(got, []string{"AUD Rate 05-06"}) {
			t.Errorf("got %q of %+v, and %v", got, days, err)
		}
	})
}

func TestDaysRefuseWhatTheyCannotRead(t *testing.T) {
	for _, body := range []string{
		"Date,Rate(CAD)\n2014-05-05,1\n", "Date,Rate\n2014-05-05\n", "Date,Rate\n,1\n", "Date,Rate\n5 May,NaN\n",
		"Date,InsertTime,Rate\n2014-05-05,1399291200,1\n", `{"series":[]}`, "Date,Rate\n" + strings.Repeat("x", longestLine),
	} {
		client, _ := scripted(replyOK(body))
		if _, err := client.Days(t.Context(), daysQuery("AUD")); !errors.Is(err, ErrNotData) {
			t.Errorf("%.50q: got %v", body, err)
		}
	}
}

func TestOneRequestIsBoundedByItsAddressAndItsCombinations(t *testing.T) {
	client, server := scripted(replyOK(""))
	q := daysQuery("é 0")
	for client.FitsOneRequest(q) {
		q.Keys = append(q.Keys, []string{fmt.Sprint("é ", len(q.Keys))})
	}
	q.Keys = q.Keys[:len(q.Keys)-1]
	if _, err := client.Days(t.Context(), q); err != nil {
		t.Fatal(err)
	}
	if length := len("https://marketplace.test" + server.URIs()[0]); length > 4000 || length < 3980 {
		t.Errorf("the longest address has %d bytes", length)
	}

	q.KeyNames, q.Keys = []string{"A", "B"}, nil
	for i := range 100 {
		q.Keys = append(q.Keys, []string{fmt.Sprint(i), fmt.Sprint(i)})
	}
	if client.FitsOneRequest(q) {
		t.Error("100 keys that make 10,000 combinations fit")
	}
}
