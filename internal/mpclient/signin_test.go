package mpclient

import (
	"net/http"
	"testing"
)

func TestCredentialsThatNeverWorkedAreSentOnce(t *testing.T) {
	denied := reply{status: http.StatusUnauthorized}
	for want, replies := range map[int][]reply{1: {denied}, 3: {replyDesk, denied}} {
		client, server := scripted(replies...)
		var err error
		for range 3 {
			_, err = client.GetList(t.Context(), "desk")
		}
		if len(server.received) != want || Status(err) != http.StatusUnauthorized {
			t.Errorf("%d requests and %v, want %d and a 401", len(server.received), err, want)
		}
	}
}
