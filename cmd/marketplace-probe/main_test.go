package main

import (
	"io"
	"strings"
	"testing"
)

func TestAnArgumentThatIsNoFlagIsRefused(t *testing.T) {
	err := run(t.Context(), []string{"/lists/{list}"}, strings.NewReader(""), io.Discard, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "is no flag") {
		t.Errorf("got the error %v", err)
	}
}
