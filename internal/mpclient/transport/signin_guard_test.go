package transport

import (
	"fmt"
	"net/http"
	"testing"
)

func TestCredentialsThatNeverWorkedAreSentOnce(t *testing.T) {
	denied := reply{Status: http.StatusUnauthorized}
	for want, replies := range map[int][]reply{1: {denied}, 3: {replyDesk, denied}} {
		client, server := scripted(replies...)
		var err error
		for range 3 {
			err = client.readList(t.Context(), "desk")
		}
		if len(server.Received) != want || Status(err) != http.StatusUnauthorized {
			t.Errorf("%d requests and %v, want %d and a 401", len(server.Received), err, want)
		}
	}
}

func TestHeldBackRequestSaysWhatWasRefused(t *testing.T) {
	client, _ := scripted(reply{Status: http.StatusUnauthorized, Body: "Account locked"})
	_ = client.readList(t.Context(), "first")
	err := client.readList(t.Context(), "second")
	want := "GET /lists/second was not sent, because the server has refused the username and password. " +
		`The refused request was GET /lists/first: status 401 Unauthorized: the server says "Account locked"`
	if fmt.Sprint(err) != want {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}
