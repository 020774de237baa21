package mpclient

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// ticketAt is a ticket created at an offset from the start of the test.
func ticketAt(id, status string, offset time.Duration) string {
	return fmt.Sprintf(`{"ticketId":%q,"status":%q,"creationTime":%q}`, id, status, time.Now().Add(offset).Format(time.RFC3339))
}

func TestRunTicketTakesOnlyItsOwn(t *testing.T) {
	none, lost := replyOK("[]"), reply{Err: io.ErrUnexpectedEOF}
	done := func(id string, offset time.Duration) reply { return replyOK(ticketAt(id, TicketDone, offset)) }
	audit := func(user, id string) reply { return replyOK(`[{"text":"` + user + ` ran ` + id + `"}]`) }

	// Each script is: the listing, the submission, then polls, listings or the audit log.
	for name, c := range map[string]struct {
		script  func() []reply
		posts   int
		want    error
		doubted bool
	}{
		"unseen at first": {posts: 1, script: func() []reply {
			return []reply{none, replyOK(ticketAt("ours", "Pending", 0)), {Status: http.StatusNotFound}, done("ours", 0), none}
		}},
		"listed before": {posts: 2, script: func() []reply {
			return []reply{done("theirs", 0), done("theirs", 0), none, done("ours", 0), none}
		}},
		"created before the submission": {posts: 2, script: func() []reply {
			return []reply{none, done("theirs", -time.Minute), none, done("ours", 0), none}
		}},
		"another user's in the audit log": {posts: 2, script: func() []reply {
			return []reply{none, done("theirs", 0), audit("other@example.com", "theirs"), none, done("ours", 0), none}
		}},
		"our clock is ahead": {posts: 1, script: func() []reply {
			submitted := done("ours", -time.Hour)
			submitted.Header = http.Header{"Date": {time.Now().Add(-time.Hour).UTC().Format(http.TimeFormat)}}
			return []reply{none, submitted, none}
		}},
		"the worker's clock is behind": {posts: 2, doubted: true, script: func() []reply {
			return []reply{none, done("first", -time.Hour), none, done("ours", -time.Hour), none}
		}},
		"throttled": {posts: 2, script: func() []reply {
			return []reply{none, {Status: http.StatusTooManyRequests}, none, done("ours", 0), none}
		}},
		"lost before it arrived": {posts: 2, script: func() []reply {
			return []reply{none, lost, none, none, none, none, done("ours", 4*time.Second), none}
		}},
		"lost, listed late, and ours in the audit log": {posts: 1, script: func() []reply {
			return []reply{none, lost, none, done("ours", time.Minute), audit(testUser, "ours")}
		}},
		"lost, and created at that moment": {posts: 1, doubted: true, script: func() []reply {
			return []reply{none, lost, done("ours", 0), none}
		}},
		"lost, and nothing shows whose": {posts: 1, want: ErrTicketUnknown, script: func() []reply {
			return []reply{none, lost, done("whose", time.Minute), none}
		}},
		"lost, and two are new": {posts: 1, want: ErrTicketUnknown, script: func() []reply {
			return []reply{none, lost, replyOK("[" + ticketAt("a", TicketDone, 0) + "," + ticketAt("b", TicketDone, 0) + "]"), none}
		}},
		"lost, and the listing fails": {posts: 1, want: ErrTicketUnknown, script: func() []reply { return []reply{none, lost} }},
		"always someone else's":       {posts: maxTurnsLost + DefaultMaxRetries, want: ErrListBusy, script: func() []reply { return []reply{done("theirs", 0)} }},
		"ends in ERROR": {posts: 1, want: ErrTicketFailed, script: func() []reply {
			return []reply{none, replyOK(ticketAt("ours", TicketError, 0)), none}
		}},
		"an earlier one never ends": {want: context.DeadlineExceeded, script: func() []reply { return []reply{replyOK(ticketAt("theirs", TicketPending, 0))} }},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
				defer cancel()
				client, s := scripted(c.script()...)
				result, err := client.RunTicket(ctx, "desk", TicketOrder{}, func(string) {})

				wantError(t, err, c.want)
				wantEqual(t, result.ID == "ours", c.want == nil)
				wantEqual(t, result.Doubt != "", c.doubted)
				wantEqual(t, len(slices.DeleteFunc(s.Received, func(r *http.Request) bool { return r.Method != http.MethodPost })), c.posts)
			})
		})
	}
}

func TestRunTicketReportsProgress(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pending := replyOK(ticketAt("ours", TicketPending, 0))
		c, _ := scripted(replyOK(ticketAt("theirs", TicketPending, 0)), replyOK("[]"), pending, pending, replyOK(ticketAt("ours", TicketDone, 0)))
		var lines []string
		must(c.RunTicket(t.Context(), "desk", TicketOrder{}, func(line string) { lines = append(lines, line) }))
		wantEqual(t, lines, []string{"Waiting for the earlier ticket theirs, which is PENDING", "The ticket ours is PENDING", "The ticket ours is DONE"})
	})
}
