package checkup

import (
	"net/http"
	"testing"

	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestPruningTakesOnlyTheChosenLines(t *testing.T) {
	atFirm(t, func(f firm) {
		const (
			head   = "\uFEFFNote;Feed;Key;Pattern;Columns;stale_after\r\nlive;Gas;TTF;;Bid;\r\n"
			stale  = "expired;gas;old1;;bid;\r\n"
			absent = ";Gas;GONE;;Bid;\r\n;Gas;NEW;;Bid;\r\n"
			tail   = ";Gas;;OLD.;Bid;\r\nback soon;Gas;AWAY;;Bid;never\r\n;Oil;Brent;;Bid;\r\n;Oil;WTI;;Bid;\r\n;Gas;OLD2;;Bid,Ask;\r\n"
		)
		f.serve("desk", "Gas TTF", "Gas OLD1", "Gas GONE", "Gas NEW", "Gas ~OLD.", "Gas AWAY", "Oil Brent", "Oil WTI", "Gas OLD2", "Gas OLD3")
		f.write("lists/desk.csv", head+stale+absent+tail)

		f.wantFindings(f.check(health.Stale),
			"desk AWAY key_gone never", "desk GONE key_gone", "desk NEW no_values",
			"desk OLD1 stale pruned", "desk OLD2 stale changed", "desk OLD3 stale no_line", "desk OLD. stale pattern",
			"desk WTI key_gone silent_feed", "desk Brent stale silent_feed")
		f.wantFile("lists/desk.csv", head+absent+tail)

		f.wantText(f.check(health.Stale), `than on the server. Run "marketplace pull --edits" and apply`)

		f.wantText(f.check(health.KeyGone, health.NoValues), "2 rows pruned")
		f.wantFile("lists/desk.csv", head+tail)
		f.wantFile("lists.yaml", "version: 1\nlists: {}\n")
	})
}

func TestALiveSeriesOfAnotherListLetsAFeedBePruned(t *testing.T) {
	atFirm(t, func(f firm) {
		f.keep("a", "Gas TTF")
		text := f.keep("b", "Gas OLD1", "Oil Brent")
		report, err := f.try([]health.Status{health.Stale}, "b")
		f.must(err)
		f.wantText(report, "no checked series is live")
		f.wantFile("lists/b.csv", text)

		f.check(health.Stale)
		f.wantFile("lists/b.csv", "feed,key,pattern,columns\nOil,Brent,,Bid\n")
	})
}

func TestPruningSaysWhatTheNextApplyWillMeet(t *testing.T) {
	atFirm(t, func(f firm) {
		f.write("lists.yaml", "version: 1\nlists:\n  guarded:\n    max_removed_rows: 1\n  within:\n    max_removed_rows: 1\n")
		f.keep("guarded", "Gas TTF", "Gas OLD1", "Gas GONE")
		f.keep("within", "Gas TTF", "Gas OLD1")
		if warnings := f.check(health.Stale).warnings(); len(warnings) > 0 {
			f.t.Errorf("one row of each list warns: %q", warnings)
		}
		f.wantText(f.check(health.KeyGone), `up to 2 series from "guarded"`, `"max_removed_rows: 2"`)

		f.write("lists.yaml", "version: 1\nlists:\n")
		f.keep("ended", "Gas OLD1", "Gas OLD2")
		f.wantText(f.check(health.Stale), `emptied "lists/ended.csv"`)
		f.wantFile("lists/ended.csv", "")
		f.wantFile("lists.yaml", "version: 1\nlists:\n  ended:\n    rows: none\n")
	})
}

func TestWhatTheSheetHasMendedOnlyWaitsForTheApply(t *testing.T) {
	atFirm(t, func(f firm) {
		f.keep("desk", "Gas TTF")
		f.serve("desk", "Gas OLD1", "Gas ~X.*", "Coal A")
		f.PutRow("desk", mockserver.Row{Feed: "Gas", Keys: []string{"TTF"}, Columns: "Bid,Mid"})
		f.serve("emptied", "Gas OLD1")
		f.write("lists.yaml", "version: 1\nlists:\n  emptied: {rows: none}\n")
		report := f.check()
		f.wantFindings(report, "desk feed_gone no_line", "desk TTF column_gone no_line", "desk X.* no_match no_line", "desk OLD1 stale no_line", "emptied OLD1 stale no_line")
		if f.wantText(report, "5 rows on the server only"); len(report.advice()) != 1 {
			f.t.Error("there is more advice than to apply")
		}
	})
}

func TestPruningLeavesASheetThatAnotherListReads(t *testing.T) {
	atFirm(t, func(f firm) {
		text := f.keep("a", "Gas TTF", "Gas OLD1")
		f.serve("b", "Gas TTF", "Gas OLD1")
		f.write("lists.yaml", "version: 1\nlists:\n  a: {file: a.csv}\n  b: {file: a.csv}\n")
		f.wantFindings(f.check(health.Stale), "a OLD1 stale shared_sheet", "b OLD1 stale shared_sheet")
		f.wantFile("lists/a.csv", text)
	})
}

func TestASheetThatCannotBeEditedIsAFailure(t *testing.T) {
	atFirm(t, func(f firm) {
		f.keep("a", "Gas TTF", "Gas OLD1")
		f.keep("b", "Gas TTF", "Gas OLD1")
		f.OnRequest(func(r mockserver.Request) {
			if r.Path == "/feeds/Gas" { // the sheets have been read by now
				f.write("lists/a.csv", "half saved")
			}
		})
		report := f.check(health.Stale)
		f.wantText(report, `"lists/a.csv" was not pruned`, "1 row pruned")
		if len(report.Failures()) != 1 {
			f.t.Errorf("the failures are %q", report.Failures())
		}
	})
}

func TestARefusedSignInPrunesNothing(t *testing.T) {
	atFirm(t, func(f firm) {
		text := f.keep("desk", "Gas TTF", "Gas OLD1")
		f.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusUnauthorized, Path: "/feeds/Gas/keys"})
		if _, err := f.try([]health.Status{health.Stale}); !bulk.IsSignInRefused(err) {
			f.t.Errorf("got the error %v", err)
		}
		f.wantFile("lists/desk.csv", text)
	})
}
