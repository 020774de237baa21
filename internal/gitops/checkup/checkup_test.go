package checkup

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestStaleAfterHoldsForItsOwnList(t *testing.T) {
	atFirm(t, func(f firm) {
		f.keep("other", "Gas OLD1")
		f.serve("desk", "Gas TTF", "Gas NBP", "Gas OLD1", "Gas OLD2", "Gas OLD3", "Gas ~OLD.")
		f.write("lists/desk.csv", "feed;key;pattern;columns;Stale_After\nGas;TTF;;Bid;soon\nGas;NBP;;Bid;\ngas;old1;;Bid;Never\nGas;OLD2;;Bid;28\nGas;OLD3;;Bid;27\nGas;;OLD.;Bid;60\n")
		report := f.check()
		f.wantFindings(report, "desk OLD3 stale", "desk TTF unknown", "other OLD1 stale")
		f.wantText(report, "lists/desk.csv, line 2", `"soon"`, "its stale_after is 27")
	})
}

func TestAListThatCannotBeReadIsUnknownAndTheOthersAreChecked(t *testing.T) {
	atFirm(t, func(f firm) {
		f.keep("good", "Gas TTF", "Gas OLD1")
		f.keep("deleted", "Gas TTF")
		f.RemoveList("deleted")
		f.keep("forbidden", "Gas TTF")
		f.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusForbidden, Path: "/lists/forbidden", Times: -1})
		f.keep("garbled", "Gas OLD1")
		f.write("lists/garbled.csv", "feed,key,columns\n<<<<<<< HEAD\nGas,OLD1,Bid\n=======\n>>>>>>> theirs\n")

		report := f.check()
		f.wantFindings(report, "good OLD1 stale", "deleted unknown", "forbidden unknown", "garbled unknown")
		f.wantText(report, "1 dead row in 1 list, and the check is incomplete", `no such list: "marketplace plan" tells`, "status 403", "lists/garbled.csv")
		if len(report.Failures()) != 3 || report.Checked != 2 {
			f.t.Errorf("%d series were checked, and the failures are %q", report.Checked, report.Failures())
		}
	})
}

func TestRowsWithAmbiguousKeysAreNotPassedOver(t *testing.T) {
	atFirm(t, func(f firm) {
		row := func(values ...string) mockserver.Row {
			return mockserver.Row{Feed: "user_weather", Keys: values, Columns: "HighTemp"}
		}
		f.PutList(mockserver.List{Name: "desk", Rows: []mockserver.Row{row("Washington, DC", "US"), row("Paris, TX", "US"), row("Rome, GA", "US")}})
		f.write("lists/desk.csv", "feed,key,columns\nuser_weather,\"Paris, TX;US\",HighTemp\n")
		f.wantFindings(f.check(), "desk Paris, TX;US key_gone silent_feed", "desk Washington, DC;US stale no_line", "desk Rome, GA,US unknown")
		f.wantText(f.check(), "add its line to the sheet with a semicolon")

		f.RemoveFeed("user_weather")
		f.wantText(f.check(), "3 dead rows in 1 list")
	})
}

func TestAPatternThatCanNeverBeCheckedHasAWayOut(t *testing.T) {
	atFirm(t, func(f firm) {
		f.keep("desk", "Gas ~(?!OLD).*")
		f.wantText(f.check(), "1 row with a pattern that cannot be read here", "give each key a line")
	})
}

func TestEachDeadRowOfAListWithoutASheetIsMendedWhereItIsKept(t *testing.T) {
	atFirm(t, func(f firm) {
		f.serve("desk", "Gas TTF", "Gas OLD1", "Gas ~OLD.", "Gas ~X.*", "Coal A", "Oil Brent")
		report, err := f.try(nil, "desk")
		f.must(err)
		f.wantText(report, "4 rows in a list without a sheet here. Mend or remove each where it is kept")
	})
}

func TestNamedListsNeedNoRepositoryUnlessTheyArePruned(t *testing.T) {
	atFirm(t, func(f firm) {
		f.wantText(f.check(), "no lists yet")
		f.must(os.Remove(filepath.Join(f.dir, "lists.yaml")))
		f.serve("desk", "Gas TTF", "Gas OLD1")
		report, err := f.try(nil, "desk")
		f.must(err)
		f.wantFindings(report, "desk OLD1 stale no_sheet")
		if _, err := f.try([]health.Status{health.Stale}, "desk"); !errors.Is(err, repository.ErrNoRepository) {
			f.t.Errorf("pruning without a repository gives %v", err)
		}
	})
}

func TestAFirmTakesAtMost900Requests(t *testing.T) {
	const lists, rows, distinct, feeds = 200, 500, 20_000, 20
	atFirm(t, func(f firm) {
		all := make([]string, distinct)
		for i := range all {
			feed, key := fmt.Sprint("Feed", i%feeds), fmt.Sprintf("CONTRACT_%05d", i)
			if all[i] = feed + " " + key; i < feeds {
				f.AddFeed(mockserver.Feed{Name: feed, KeyNames: []string{"Symbol"}, Columns: []string{"Bid"}})
			}
			var last time.Time
			if i/feeds%100 == 0 {
				last = today.AddDate(0, 0, -30)
			}
			f.publish(feed, last, key)
		}
		names := make([]string, lists)
		for i := range names {
			names[i] = fmt.Sprint("list", i)
			f.serve(names[i], all[i*rows%distinct:][:rows]...)
		}

		report, err := f.try(nil, names...)
		f.must(err)
		if dead := rowsWith(health.Stale, report.findings()); dead != lists*rows/100 || len(report.findings()) != dead || report.Checked != distinct {
			f.t.Errorf("%d of %d findings are stale, among %d series", dead, len(report.findings()), report.Checked)
		}
		if f.t.Logf("%d requests", len(f.Requests())); len(f.Requests()) > 900 {
			f.t.Error("that is more than 900")
		}
	})
}
