package words

import "testing"

func TestCountsAndListsReadAsProse(t *testing.T) {
	for want, got := range map[string]string{
		"0 rows": Counted(0, "row"), "1 row": Counted(1, "row"), "2 dead series": Counted(2, "dead series"),
		"999": Number(999), "1,234,567": Number(1234567), "-100,000": Number(-100000),
		"": Listed(nil), "a": Listed([]string{"a"}), "a, b and c": Listed([]string{"a", "b", "c"}),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASwapIsOneTypo(t *testing.T) {
	for typed, want := range map[string]int{"Zürich": 0, "Zurich": 1, "Züirch": 1, "Züri": 2} {
		if got := Typos(typed, "Zürich"); got != want {
			t.Errorf("%s has %d typos, want %d", typed, got, want)
		}
	}
}
