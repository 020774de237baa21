package mockserver

import (
	"net/http"
	"regexp"
	"strings"
	"testing"
)

func TestItemFilters(t *testing.T) {
	f := start(t)
	for query, want := range map[string]string{
		"":                            "14T07:45:30 17T07:45:35 17T07:46:10 18T07:45:40",
		"time=2011-10-17&type=src":    "17T07:45:35",
		"endtime=2011-10-17T07:45:35": "14T07:45:30 17T07:45:35",
		"type=all&skip=2&limit=1":     "17T07:46:10",
		"skip=3&limit=-1":             "18T07:45:40",
	} {
		stored := regexp.MustCompile(`\d\dT[\d:]+`).FindAllString(f.get("/feeds/ECB_EuroFxRef/items?"+query), -1)
		equal(t, stored, strings.Fields(want))
	}
}

func TestItemIsListedAndDownloaded(t *testing.T) {
	f := start(t)
	f.AddItems(Item{Feed: feedPJM, ID: "a b+#.zip", Data: []byte("abc"), Stored: mustMoment("2011-10-17T12:45:35Z").Time})
	equal(t, f.get("/feeds/PJM_Da_Hourly_Lmp/items"), `[{"feedName":"PJM_Da_Hourly_Lmp","itemId":"a b+#.zip","length":3,`+
		`"md5checksum":"900150983cd24fb0d6963f7d28e17f72","storeTime":"2011-10-17T07:45:35-05:00","type":"src",`+
		`"uri":"http://former-host.invalid/lds/feeds/PJM_Da_Hourly_Lmp/items/a%20b+%23.zip"}]`)
	equal(t, f.get("/feeds/PJM_Da_Hourly_Lmp/items/a%20b+%23.zip"), "abc")
	equal(t, f.do(http.MethodGet, "/feeds/PJM_Da_Hourly_Lmp/items/other.zip", "").status, http.StatusNotFound)
}
