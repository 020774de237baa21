package mockserver

import (
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// submit asks for a ticket and returns the id of the list's newest.
func (f fixture) submit(query string) string {
	f.t.Helper()
	answer := f.ok(http.MethodPost, "/lists/desk/tickets?fromDateTime="+query, "")
	ids := f.TicketIDs("desk")
	id := ids[len(ids)-1]
	contains(f.t, answer, `"status":"PENDING","ticketId":"`+id+`"`)
	return id
}

func TestTicketIsPendingThenDone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := start(t)
		f.SetTicketDuration(time.Minute)
		id := f.submit("2011-10-10")
		equal(t, f.get("/lists/tickets/"+id), `{"creationTime":"1999-12-31T18:00:00-06:00","status":"PENDING","ticketId":"`+id+`"}`)
		f.refused(http.MethodGet, "/lists/desk/content?ticketId="+id, "", "PENDING")

		time.Sleep(time.Minute)
		contains(t, f.get("/lists/tickets/"+id), "DONE")
		contains(t, f.get("/lists/desk/content?ticketId="+id), "PUBVAL")

		f.ForgetTickets()
		equal(t, f.do(http.MethodGet, "/lists/tickets/"+id, "").status, http.StatusNotFound)
	})
}

func TestSubmissionGetsTheRunningTicket(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := start(t)
		f.PutRow("desk", usdRow)
		theirs := f.StartTicket("desk", time.Minute)
		equal(t, f.submit("2011-10-10"), theirs)

		time.Sleep(time.Minute)
		equal(t, f.field(f.get("/lists/desk/content?ticketId="+theirs), "PUBVAL"), "")
		ours := f.submit("2011-10-10")
		listed := f.get("/lists/desk/tickets")
		if strings.Index(listed, ours) >= strings.Index(listed, theirs) {
			t.Errorf("the newer ticket is not listed first: %s", listed)
		}
	})
}

func TestTicketMayEndInError(t *testing.T) {
	f := start(t)
	f.FailTickets(true)
	id := f.submit("2011-10-10")
	contains(t, f.get("/lists/tickets/"+id), "ERROR")
	f.refused(http.MethodGet, "/lists/desk/content?ticketId="+id, "", "ERROR")
}

func TestTicketParameters(t *testing.T) {
	f := start(t)
	f.PutRow("desk", usdRow)
	for query, want := range map[string]string{
		"2011-10-12&toPubDateTime=2011-10-13":                 "1.3766",
		"2011-10-12&toPubDateTime=2011-10-13&lastValue=false": "1.3755 1.3766",
		"2011-10-17&toDateTime=2011-10-18&daysBack=5":         "1.3766 1.3776",
		"2011-10-17&toDateTime=2011-10-18&daysBack=4":         "1.3776",
	} {
		equal(t, f.field(f.get("/lists/desk/content?ticketId="+f.submit(query)), "PUBVAL"), want)
	}
}
