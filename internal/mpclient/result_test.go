package mpclient

import (
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mpclient/lenient"
)

func TestTallyRefusesPastEitherLimit(t *testing.T) {
	var tally Tally
	wantError(t, tally.Add(MaxResultValues, 0), nil)
	wantError(t, tally.Add(1, 0), ErrTooLarge)

	tally = Tally{}
	wantError(t, tally.Add(1, 200<<20), nil)
	wantError(t, tally.Add(1, 56<<20), ErrTooLarge)
}

func TestAnswersWithTooManyValuesAreRefusedBeforeTheyAreDecoded(t *testing.T) {
	c, _ := scripted(replyOK("["+strings.Repeat("[],", MaxResultValues+1)), replyOK(strings.Repeat(",", 2*lenient.MaxLineCells)))
	_, err := c.Metadata(t.Context(), "f", nil)
	wantError(t, err, ErrTooLarge)
	_, err = c.RunFormula(t.Context(), "wide()")
	wantError(t, err, ErrTooLarge)
}

func TestPasswordIsMaskedInDataUnlessItCouldBeData(t *testing.T) {
	c, _ := scripted(replyOK(`{"echo":"s3cr\u0026t \u003cpass\u003e"}`))
	wantEqual(t, must(c.Metadata(t.Context(), "f", nil)).Records, []map[string]string{{"echo": "***"}})

	c, _ = scriptedWith(func(config *Config) { config.Password = "359" }, replyOK("1.3593,ZGVza0BleGFtcGxlLmNvbTozNTk"))
	wantEqual(t, must(c.RunFormula(t.Context(), "rate()")).Rows, [][]string{{"1.3593", "***"}})
}
