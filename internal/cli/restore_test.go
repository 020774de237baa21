package cli

import (
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/lists/backup"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// signInToMock starts a mock, and points the environment at it.
func signInToMock(t *testing.T) (mock *mockserver.Server, endpoint string) {
	t.Helper()
	mock = mockserver.New(mockserver.Options{})
	server := httptest.NewServer(mock)
	t.Cleanup(server.Close)
	for name, value := range map[string]string{
		"ENDPOINT": server.URL, "USERNAME": mockserver.Username, "PASSWORD": mockserver.Password, "MAX_RETRIES": "0", "READ_ONLY": "", "BACKUP_DIR": "",
	} {
		t.Setenv("MARKETPLACE_"+name, value)
	}
	return mock, server.URL
}

func TestOnATerminalOnlyAYesRestores(t *testing.T) {
	// The stored backup is from another endpoint, so --yes alone still asks.
	for _, flag := range []string{"--yes", "--other-endpoint"} {
		for answer, restores := range map[string]bool{"YES\r\n": true, "y\n": false, "\n": false, "": false} {
			mock, endpoint := signInToMock(t)
			var out, questions strings.Builder
			status := Run(t.Context(), "test", []string{"restore", "../lists/backup/testdata/format-1.json", flag},
				Streams{In: strings.NewReader(answer), InIsTerminal: true, Out: &out, Err: &questions})
			list, exists := mock.List("desk prices")
			if exists != restores || (status == statusDone) != restores || !strings.Contains(questions.String(), "Write it to "+endpoint) {
				t.Errorf("%s and the answer %q give status %d and the list %+v:\n%s%s", flag, answer, status, list, &out, &questions)
			}
		}
	}
}

func TestARepeatedWriteIsToldAndADoubledColumnIsNoSuccess(t *testing.T) {
	saved, err := backup.Open("../lists/backup/testdata/format-1.json")
	if err != nil {
		t.Fatal(err)
	}
	restore := backup.Restore{From: saved, Name: saved.Name}
	restore.List = true
	name := series.Series{Feed: "CME", Kind: series.Keyed, Text: "NG5F"}
	for _, doubled := range [][]reconcile.Leftover{nil, {{Series: name, Identities: []string{"a2"}}}} {
		var out strings.Builder
		err := Streams{Out: &out, Err: &out}.printRestoreResult(restore, publisher.RestoreResult{
			Repeated: []publisher.Repeated{{Write: publisher.AddRows, Series: []series.Series{name}}}, Duplicates: doubled,
		})
		if text := out.String(); !strings.Contains(text, `holds each of these once: CME "NG5F"`) ||
			(err == nil) != (doubled == nil) || strings.Contains(text, "Restored") != (doubled == nil) || strings.Contains(text, "identity a2") == (doubled == nil) {
			t.Errorf("got %v after:\n%s", err, text)
		}
	}
}

func TestWhatMayStillArriveIsNotToBeEnteredByHandAtOnce(t *testing.T) {
	left := publisher.Missing{Attachments: map[string][]string{"mappings": {`"a = b"`}}}
	for _, test := range []struct {
		result publisher.RestoreResult
		waits  bool
	}{
		{publisher.RestoreResult{Err: mpclient.ErrConnection}, true},
		{publisher.RestoreResult{Failed: []reconcile.RowError{{Err: reconcile.ErrDropped}}}, true},
		{publisher.RestoreResult{AttachmentsErr: reconcile.ErrNoEffect}, true},
		{publisher.RestoreResult{AttachmentsErr: mpclient.ErrTimeout}, true},
		{publisher.RestoreResult{Failed: []reconcile.RowError{{Err: reconcile.ErrRejected}}}, false},
		{publisher.RestoreResult{AttachmentsErr: mpclient.ErrNoRoute}, false},
	} {
		var out strings.Builder
		test.result.Left = left
		err := Streams{Out: &out, Err: &out}.printRestoreResult(backup.Restore{}, test.result)
		if err == nil || strings.Contains(out.String(), "In a few minutes, run the command again") != test.waits {
			t.Errorf("%+v gives %v after:\n%s", test.result, err, &out)
		}
	}
}
