package tfplan

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestAPlanReadsTheSameHoweverAShellSavedIt(t *testing.T) {
	text := changes(entry("list.desk", "update", desk(""), desk("Zürich=High"))) + "\r\n"
	for name, enc := range map[string]encoding.Encoding{
		"Windows PowerShell's >":           unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"its Out-File -Encoding utf8":      unicode.UTF8BOM,
		"its Set-Content, in Windows-1252": charmap.Windows1252,
	} {
		t.Run(name, func(t *testing.T) {
			saved, err := enc.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			wantLines(t, mustRead(t, saved), "desk: fx/Zürich >High")
		})
	}
}

func TestWhatIsNoPlanIsRefusedWithItsCause(t *testing.T) {
	good := changes(entry("list.desk", "update", desk(""), desk("s3cret=Bid")))
	for text, cause := range map[string]string{
		"":                           "is empty",
		"PK\x03\x04\x14\x00tfplan":   "binary file",
		"\x1f\x8b\x08\x00\x00s3cret": "binary data",
		good[:len(good)-9]:           "cut short",
		good + "\n" + good:           "more text after",
		"No changes. Your infrastructure matches the configuration.": "not a plan in JSON",
		"[command]/opt/terraform-bin show -json tfplan\n" + good:     "terraform_wrapper: false",
		`{"@level":"info","@message":"Terraform"}` + "\n{}":          `"terraform plan -json"`,
		`{"format_version":"1.0","values":{"root_module":{}}}`:       "a state and not a plan",
		`{"format_version":"1.0"}`:                                   "a state and not a plan",
		`{"version":4,"resources":[]}`:                               "no format_version",
		`{"format_version":"2.0","resource_changes":{}}`:             `format version "2.0"`,
		`{"format_version":"0.2","planned_values":{}}`:               `format version "0.2"`,
		`{"format_version":"1.2","resource_changes":{}}`:             "shape of a plan",
		strings.Replace(good, `:"Bid"`, `:Bid`, 1):                   "not valid JSON at byte",
		strings.Replace(good, `"Bid"`, `["Bid"]`, 1):                 "attributes of marketplace_publisher_list.desk",
		strings.Replace(good, `"update"`, `"merge"`, 1):              `does "merge"`,
		changes(entry("list.desk", "update", "null", desk(""))):      "lacks the values",
	} {
		_, err := Read(strings.NewReader(text))
		if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%.60q gives %v, want an error with %q and no quotation", text, err, cause)
		}
	}
}

func TestAPlanOverTheLimitIsRefused(t *testing.T) {
	text := changes()
	text += strings.Repeat(" ", 1<<20-len(text))
	if _, err := read(strings.NewReader(text), 1<<20); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := read(strings.NewReader(text+" "), 1<<20); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("over the limit: %v", err)
	}
}

func TestOnlyAPlanThatSaysSoIsErroredOrIncomplete(t *testing.T) {
	for fields, want := range map[string][2]bool{
		`"errored":false`:                  {false, false},
		`"errored":false,"complete":true`:  {false, false},
		`"errored":false,"complete":false`: {false, true},
		`"errored":true`:                   {true, false},
	} {
		if plan := mustRead(t, planJSON(nil, nil, fields)); [2]bool{plan.Errored, plan.Incomplete} != want {
			t.Errorf("%s: errored %v, incomplete %v", fields, plan.Errored, plan.Incomplete)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(threeWay(desk("A=Bid"), desk("B=Bid", `"pending_repairs":["desk/fx/keys/A"]`), desk("C=Bid"), `"after_unknown":{"rows":{"gas":true}}`))
	f.Add(planJSON([]string{entry("row.a", "delete", row("A", "Bid"), "null")}, []string{entry("row.a", "create", "null", `{"feed":"fx"}`, `"after_unknown":{"list":true}`)}))
	f.Fuzz(func(t *testing.T, text string) {
		first, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		if fingerprint := first.Fingerprint(); len(fingerprint) != FingerprintLength {
			t.Errorf("fingerprint %q", fingerprint)
		}
	})
}
