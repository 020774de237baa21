package mpclient

import (
	"testing"
)

func TestCurveHasEveryColumnForEveryContract(t *testing.T) {
	c, _ := scripted(replyOK(`[
		{"col":"OPEN","value":"NaN","expirationDate":"2022-01-20","keys":[{"Symbol":"CL2022G"}]},
		{"col":"open","value":71.50,"expirationDate":"2021-12-20","keys":{"Symbol":"CL2022F"}},
		{"col":"Close","value":"72","expirationDate":"2021-12-20","keys":[{"Symbol":"CL2022F"}]}]`))
	wantEqual(t, must(c.Curve(t.Context(), "f", CurveQuery{Columns: []string{"Open", "Close"}})), []Contract{
		{Keys: []string{"CL2022F"}, Expiration: "2021-12-20", Values: map[string]Point{"Open": "71.50", "Close": "72"}},
		{Keys: []string{"CL2022G"}, Expiration: "2022-01-20", Values: map[string]Point{"Open": "", "Close": ""}},
	})
}
