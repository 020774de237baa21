package probe

import (
	"net/http"
	"testing"
	"testing/synctest"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestMappingsAreTriedOnRequest(t *testing.T) {
	const shows = `shows in the configuration, which has ["mappings"]`
	for name, tc := range map[string]struct {
		variation, answer string
		// made and lost say whether the user makes a mapping, and the server loses it.
		made, lost bool
		want       map[string]string
	}{
		"kept": {variation: "put-replaces", answer: "yes\n", made: true,
			want: map[string]string{"A mapping made by hand": shows, mappingsAfter: "kept", "update_list": `"PUT`}},
		"lost": {variation: "put-replaces", answer: "yes\n", made: true, lost: true,
			want: map[string]string{"A mapping made by hand": shows, mappingsAfter: `UNSAFE: "mappings" is lost`, "update_list": `"none"`}},
		"no route": {variation: "update-list=405", answer: "yes\n", made: true, want: map[string]string{mappingsAfter: noUpdate}},
		"not made": {variation: "put-replaces", answer: "yes\n",
			want: map[string]string{"A mapping made by hand": "not seen: the list's configuration has not changed", mappingsAfter: "not tried"}},
		"declined": {variation: "put-replaces", want: map[string]string{"A mapping made by hand": "not tried", "Changing settings": "works"}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				mock, toMake := newMock(t, tc.variation), tc.made
				mock.OnRequest(func(r mockserver.Request) {
					list, _ := mock.List(scratchName.FindString(r.Path))
					switch {
					case toMake && r.Query.Has("withMappings"): // the last request before the question
						mock.AddMapping(list.Name, "PUBVAL * 100")
						toMake = false
					case tc.lost && r.Method == http.MethodPut:
						list.Mappings = nil
						mock.PutList(list)
					}
				})
				runProbe(t.Context(), t, mock, "yes\n"+tc.answer, "-mappings").expect(t, tc.want)
			})
		})
	}
}

func TestOddAnswersAreNotTakenForFindings(t *testing.T) {
	answer := func(path string, skip int, body string) mockserver.Fault {
		return mockserver.Fault{Kind: mockserver.FaultAnswer, Path: path, Skip: skip, Times: -1, Status: http.StatusOK, ContentType: "text/plain", Body: body}
	}
	const fourKeys = `[{"keys":[{"value":"A"}]},{"keys":[{"value":"B"}]},{"keys":[{"value":"C"}]},{"keys":[{"value":"D"}]}]`
	for name, tc := range map[string]struct {
		fault mockserver.Fault
		want  map[string]string
	}{
		"every row is run": {answer("/lists/*/content", 0, "Keys\tPUBVAL\nCL5F\t55\n"),
			map[string]string{"What a pattern matches": "not seen: the server does not run one row alone"}},
		"nothing is published": {answer("/lists/*/content", 0, ""),
			map[string]string{"What a pattern matches": "not seen: no pattern published", "A pattern on several keys": "not seen", "Keys in output with commas": "not seen"}},
		"no key has a value": {answer("/feeds/*/ts", 0, ""),
			map[string]string{"What a pattern matches": "not seen: it takes a key of CME_NymexFutures that has a value"}},
		"pages are ignored": {answer("/feeds/CME_NymexFutures/keys", 1, fourKeys), map[string]string{"Pages of keys": "UNEXPECTED"}},
		"the log is empty": {answer("/publisher/auditLog", 0, "[]"),
			map[string]string{"The audit log": "no entry names the list", "The audit log's end date": "not seen"}},
		"the log names no list": {answer("/publisher/auditLog", 0, `[{"id":1,"ts":2},{"id":2,"who":"a"}]`),
			map[string]string{"The audit log": `no entry names the list; fields ["id" "ts" "who"]`}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				mock := newMock(t)
				mock.Inject(tc.fault)
				runProbe(t.Context(), t, mock, "yes\n").expect(t, tc.want)
			})
		})
	}
}
