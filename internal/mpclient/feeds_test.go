package mpclient

import (
	"testing"
)

func TestFeedsAreSortedAndAFeedKeepsItsKeyOrder(t *testing.T) {
	c, s := scripted(
		replyOK(`{"feed":[{"name":"b","dataSource":"B"},{"name":"a"}]}`),
		replyOK(`{"name":"w","dataSource":"LIM","fields":[{"fieldName":"State","type":"K"},{"fieldName":"High","type":"v"},{"fieldName":"City","type":"k"}]}`),
		replyOK(`{"name":"w","fields":[]}`))

	wantEqual(t, must(c.Feeds(t.Context())), []Feed{{Name: "a"}, {Name: "b", DataSource: "B"}})
	wantEqual(t, must(c.Feed(t.Context(), "w")), Feed{Name: "w", DataSource: "LIM", KeyNames: []string{"State", "City"}, Columns: []string{"High"}})
	_, err := c.Feed(t.Context(), "w")
	wantError(t, err, ErrNotData)
	wantEqual(t, s.URIs()[0], "/lds/users/desk%40example.com/feeds")
}
