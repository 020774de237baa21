package mpclient

import (
	"errors"
	"net/http"
	"slices"
	"testing"
)

var (
	reply404   = reply{Status: http.StatusNotFound, Body: "<html><body>HTTP Status 404</body></html>"}
	replyLogin = replyOK("<!DOCTYPE html><html><form>Sign in</form></html>")
)

func TestListIsGoneAfterTwoDenialsAroundAGoodAnswer(t *testing.T) {
	for _, denial := range []reply{
		reply404,
		{Status: http.StatusNoContent},
		replyOK("null"),
		{Status: http.StatusBadRequest, Body: "<error><message>List desk was not found</message></error>"},
		{Status: http.StatusInternalServerError, Body: "<error><message>'desk' doesn't exist</message></error>"},
	} {
		client, server := scripted(denial, replyOK("[]"), denial)
		_, err := client.GetList(t.Context(), "desk")
		want := []string{"/lds/lists/desk", "/lds/publisher/auditLog?rowsLimit=1", "/lds/lists/desk"}
		if !errors.Is(err, ErrListMissing) || !slices.Equal(server.URIs(), want) {
			t.Errorf("%+v: sent %q, error %v", denial, server.URIs(), err)
		}
	}
}

func TestUsersFeedsStandInForTheAuditLogAsProof(t *testing.T) {
	client, server := scripted(reply404, reply{Status: http.StatusForbidden}, replyOK(`[{"name":"F"}]`), reply404)
	if _, err := client.GetList(t.Context(), "desk"); !errors.Is(err, ErrListMissing) || server.URIs()[2] != "/lds/users/desk%40example.com/feeds" {
		t.Errorf("sent %q, error %v", server.URIs(), err)
	}
}

func TestListThatComesBackIsNotGone(t *testing.T) {
	client, _ := scripted(reply404, replyOK("[]"), replyDesk)
	if _, err := client.GetList(t.Context(), "desk"); err != nil {
		t.Error(err)
	}
}

func TestNothingElseCountsAsAbsence(t *testing.T) {
	thenProof := func(r reply) []reply { return []reply{r, replyOK("[]"), r} }
	for name, replies := range map[string][]reply{
		"a gateway's 404 for every path":   {reply404},
		"null for every path":              {replyOK("null")},
		"204 for every path":               {{Status: http.StatusNoContent}},
		"a login page as proof":            {reply404, replyLogin, replyLogin, reply404},
		"an error document as proof":       {reply404, replyOK(`{"error":"down"}`), replyOK(`{"message":"down"}`), reply404},
		"bad credentials":                  thenProof(reply{Status: http.StatusUnauthorized}),
		"a 400 that is about the user":     thenProof(reply{Status: http.StatusBadRequest, Body: "User not found"}),
		"a 500 that is about a feed":       thenProof(reply{Status: http.StatusInternalServerError, Body: "Feed X of list desk not found"}),
		"403":                              thenProof(reply{Status: http.StatusForbidden, Body: "List not found"}),
		"a login page":                     thenProof(replyLogin),
		"an empty body":                    thenProof(replyOK("")),
		"cut JSON":                         thenProof(replyOK(`{"name":"desk","rows":[`)),
		"an empty object":                  thenProof(replyOK("{}")),
		"an array":                         thenProof(replyOK("[]")),
		"JSON of something else":           thenProof(replyOK(`{"status":"maintenance"}`)),
		"another list":                     thenProof(replyOK(`{"name":"other","rows":[]}`)),
		"rows that are no rows":            thenProof(replyOK(`{"name":"desk","rows":"unavailable"}`)),
		"rows of a shape that is not ours": thenProof(replyOK(`{"name":"desk","rows":{"count":3,"href":"/rows"}}`)),
	} {
		client, _ := scriptedWith(func(c *Config) { c.MaxRetries = 0 }, replies...)
		if list, err := client.GetList(t.Context(), "desk"); err == nil || errors.Is(err, ErrListMissing) {
			t.Errorf("%s: got %+v and error %v", name, list, err)
		}
	}
}
