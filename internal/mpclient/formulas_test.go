package mpclient

import (
	"testing"
)

func TestEmptyAnswerToAFormulaIsAnError(t *testing.T) {
	c, s := scripted(replyOK("\n"))
	_, err := c.RunFormula(t.Context(), "broken(")
	wantError(t, err, ErrEmptyFormula)
	wantEqual(t, []string{s.Bodies[0], s.Received[0].Header.Get("Content-Type"), s.Received[0].Header.Get("Accept")}, []string{"broken(", "text/plain", "text/csv"})
}
