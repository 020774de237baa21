package datafile

import (
	"strings"
	"testing"
)

const products = "Def:Product*,Date,Price\nDiesel,2026-03-02,2.41\n"

func TestACommentWithTheCellsOfADataLineIsADoubt(t *testing.T) {
	for text, want := range map[string]Doubt{
		products + "#2 Oil,2026-03-02,2.38\n\n #6 Oil,2026-03-02,\n":       {Count: 2, Line: 3, Key: "#2 Oil"},
		products + "# 2 Oil,2026/03/02,\"2,38\"\n":                         {Count: 1, Line: 3, Key: "# 2 Oil"},
		"Def:Product*;Date;Price;\nA;2026-03-02;1;\n#2;2026-03-02;2.38;\n": {Count: 1, Line: 3, Key: "#2"},
		"Def:Product*,Unit\nDiesel,gal\n#2 Oil,gal\n":                      {Count: 1, Line: 3, Key: "#2 Oil"},
		products + "\"#2 Oil\",2026-03-02,2.38\n":                          {},
		products + "# checked, twice, by Anna\n#Product,Date,Price\n#,,\n": {},
		"#A,2026-03-02,1\n" + products:                                     {},
		"Def:Product*,Unit\nDiesel,gal\n# checked, twice\n#end,\n":         {},
	} {
		if got, err := Parse([]byte(text), AnyKind); err != nil || got.Commented != want {
			t.Errorf("%q gave %+v, %v; want %+v", text, got.Commented, err, want)
		}
	}
}

func TestAKeyThatLooksRetypedIsADoubt(t *testing.T) {
	got, err := Parse([]byte("Def:Hub*,Contract*,Unit\nTTF,MAR26,MWh\nTTF,2026-03-01,MWh\nTTF,26-Apr,MWh\n"), CMF)
	if want := (Doubt{Count: 1, Line: 4, Key: "26-Apr"}); err != nil || got.Retyped != want {
		t.Errorf("got %+v, %v; want %+v", got.Retyped, err, want)
	}
}

func TestDoubtsInAZipNameTheirFile(t *testing.T) {
	const doubtful = products + "#2 Oil,2026-03-02,2.38\n"
	got, err := load(t, "all.zip", zipOf(t, map[string]string{"a.cdf": products, "b.cdf": doubtful, "c.cdf": doubtful}))
	if want := (Doubt{Count: 2, File: "b.cdf", Line: 3, Key: "#2 Oil"}); err != nil || got.Commented != want {
		t.Errorf("got %+v, %v; want %+v", got.Commented, err, want)
	}
}

func TestLeftoversOfOtherProgramsAreNamed(t *testing.T) {
	const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 7\n"
	for _, c := range []struct{ name, text, want string }{
		{"a.cdf", pointer, "if Git LFS is new on this machine, run git lfs install first"},
		{"a.zip", pointer, "run git lfs pull"},
		{"a.cdf", products + "<<<<<<< ours\n=======\n>>>>>>> theirs\n", "line 3 is a marker of an unresolved Git merge conflict"},
		{"a.cdf", products + "#N/A Invalid Security,2026-03-02,1\n", `line 3: the key Product holds the error "#N/A Invalid Security"`},
		{"a.cmf", "Def:Hub*,Contract*,Unit\nTTF,#REF!,MWh\n", `line 2: the key Contract holds the error "#REF!"`},
		{"a.cdf", products + "Petrol,2026-03-02,#N/A Requesting Data...\n", `line 3: "#N/A Requesting Data..." is no plain number`},
		{"a.cdf", "Def:Product*,Date,Price\n#2 Oil,2026-03-02,1\n", `line 2 starts with #, which makes it a comment: write "#2 Oil" in quotes`},
	} {
		if _, err := load(t, c.name, []byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gave %v, want %q", c.text, err, c.want)
		}
	}
}
