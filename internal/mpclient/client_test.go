package mpclient

import (
	"errors"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient/transport/transporttest"
	"terraform-provider-marketplace/internal/text/moment"
)

const (
	testUser     = "desk@example.com"
	testPassword = "s3cr&t <pass>"
)

type (
	reply  = transporttest.Reply
	script = transporttest.Script
)

// scripted returns a client of a server that gives these replies.
func scripted(replies ...reply) (*Client, *script) {
	return scriptedWith(func(*Config) {}, replies...)
}

func scriptedWith(adjust func(*Config), replies ...reply) (*Client, *script) {
	s := &script{Replies: replies}
	config := Config{
		Endpoint: &url.URL{Scheme: "https", Host: "marketplace.test", Path: "/lds"},
		Username: testUser, Password: testPassword, UserAgent: "test-agent",
		MaxRetries: DefaultMaxRetries, Transport: s,
	}
	adjust(&config)
	return New(config), s
}

func replyOK(body string) reply { return reply{Status: http.StatusOK, Body: body} }

var replyDesk = replyOK(`{"name":"desk","rows":[]}`)

func TestReadOnlyRefusesEveryWriteUnsent(t *testing.T) {
	client, server := scriptedWith(func(c *Config) { c.ReadOnly = true }, replyDesk)
	list, err := client.GetList(t.Context(), "desk")
	if err != nil {
		t.Fatal(err)
	}
	for i, err := range []error{
		client.CreateList(t.Context(), "desk", nil),
		client.UpdateList(t.Context(), list, list, nil),
		client.DeleteList(t.Context(), "desk"),
		client.AddRows(t.Context(), "desk", nil),
		client.DeleteRow(t.Context(), "desk", "1"),
	} {
		if !errors.Is(err, ErrReadOnly) {
			t.Errorf("write %d: %v", i, err)
		}
	}
	if len(server.Received) != 1 {
		t.Errorf("sent %q", server.URIs())
	}
}

func TestAnswersOfLaterServersReadTheSame(t *testing.T) {
	t.Parallel()
	client, mock := signInWith(mockserver.Password, mockserver.Variations{LaterAnswers: true})
	mock.SetFormula("spread()", "2024-03-01,1.25\n")

	formula := must(client.RunFormula(t.Context(), "spread()"))
	wantEqual(t, formula.Rows, [][]string{{"2024-03-01", "1.25"}})
	got := must(client.TimeSeries(t.Context(), "ECB_EuroFxRef", SeriesQuery{
		Keys: map[string]string{"Currency": "USD"}, Columns: []string{"Rate"},
		From: must(moment.Parse("2011-10-10")), To: must(moment.Parse("2011-10-10")),
	}))
	if s := got.Series[0]; !strings.Contains(got.CSV, "Rate(USD)") || s.Column != "Rate" || s.Key != "USD" || s.Latest != "1.3593" {
		t.Errorf("got %+v", got)
	}
}
