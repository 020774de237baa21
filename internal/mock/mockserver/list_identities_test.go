package mockserver

import (
	"net/http"
	"testing"
)

func TestIdentitiesThatAreNotStable(t *testing.T) {
	for variation, want := range map[string]struct{ status, left int }{
		"identity-positions": {http.StatusOK, 0},
		"identity-renewed":   {http.StatusNotFound, 1},
	} {
		f := start(t, variation)
		f.post(audRow, bgnRow)
		before := f.desk().Rows
		contains(t, f.get("/lists/desk"), `"identity":"`+before[1].Identity+`"`)

		f.ok(http.MethodDelete, "/lists/desk/rows/"+before[0].Identity, "")
		equal(t, f.desk().Rows[0].Identity == before[1].Identity, false)
		f.ok(http.MethodPut, "/lists/desk", f.get("/lists/desk"))
		equal(t, len(f.desk().Rows), 1)
		equal(t, f.do(http.MethodDelete, "/lists/desk/rows/"+before[0].Identity, "").status, want.status)
		equal(t, len(f.desk().Rows), want.left)
	}
}

func TestLockedRowStaysWhileOthersGo(t *testing.T) {
	f := start(t, "locked-key=aud")
	f.post(audRow, bgnRow)
	rows := f.desk().Rows
	equal(t, f.do(http.MethodDelete, "/lists/desk/rows/"+rows[0].Identity, "").status, http.StatusForbidden)
	f.ok(http.MethodDelete, "/lists/desk/rows/"+rows[1].Identity, "")
	equal(t, f.desk().Rows, rows[:1])
}

func TestWrongRouteTakesTheWholeFeed(t *testing.T) {
	f := start(t, "delete-row-takes-feed")
	f.post(audRow, bgnRow, futuresRow("Open"))
	rows := f.desk().Rows
	f.ok(http.MethodDelete, "/lists/desk/rows/"+rows[0].Identity, "")
	equal(t, f.desk().Rows, rows[2:])
}
