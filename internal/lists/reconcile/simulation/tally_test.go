package simulation

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
)

// exception is one of the three gaps that only the server could close.
type exception string

const (
	unseenEdit    exception = "an edit between a read and a write"
	lookAlikeEdit exception = "an edit that looks like our damage, or hides it"
	killedProcess exception = "a killed process"
)

// excuse lets one cell break a promise. There are no others than these.
type excuse struct {
	exception exception
	name      string
}

var (
	overwroteAddition = excuse{unseenEdit, "a write took a cell that came after its read"}
	undidRemoval      = excuse{unseenEdit, "a write brought back a cell that went after its read"}
	aimedByStaleRead  = excuse{unseenEdit, "a write took a cell for a moment, as the list had changed under it"}
	putBackAsDamage   = excuse{lookAlikeEdit, "a colleague's removal was put back"}
	hiddenInSeries    = excuse{lookAlikeEdit, "an edit of the same series hid that a write took a cell"}
	hiddenWrongRow    = excuse{lookAlikeEdit, "an edit hid that a deletion took other rows"}
	hiddenReplacing   = excuse{lookAlikeEdit, "an edit of another series that it wrote hid that rows are replaced"}
	hiddenOwnPost     = excuse{lookAlikeEdit, "an edit of the same series hid a post, which was sent again"}
	hiddenLostPost    = excuse{lookAlikeEdit, "a request that collided with another looked merged, so a series was swapped"}
	journalNotSaved   = excuse{killedProcess, "a cell was owed when the process was killed"}

	excuses = []excuse{
		overwroteAddition, undidRemoval, aimedByStaleRead, putBackAsDamage, hiddenInSeries, hiddenWrongRow,
		hiddenReplacing, hiddenOwnPost, hiddenLostPost, journalNotSaved,
	}
)

// check is one that cannot always be made.
type check string

const (
	finishesInPeace check = "in peace, an apply finishes a series"
	repairsInPeace  check = "in peace, an apply puts back an owed cell"
	quietAfterwards check = "after that, the plan leaves a series alone"
	takesOnlyIfDue  check = "a staying cell is taken only where it must be, and can come back"
	resultIsTrue    check = "a result agrees with the last read"
	doublesAreNamed check = "a result names each doubled series"
)

// tally counts what the oracle let pass, over all sequences.
type tally struct {
	sequences, applies, appliesWithoutRefresh int
	// neverBack counts the excused losses that lasted to the end of their sequence.
	excused, neverBack map[excuse]int
	made               map[check]int
	skipped            map[check]map[string]int
}

func newTally() *tally {
	return &tally{excused: map[excuse]int{}, neverBack: map[excuse]int{}, made: map[check]int{}, skipped: map[check]map[string]int{}}
}

// makes counts a check, as skipped if there is a reason to skip it.
func (t *tally) makes(c check, reasonToSkip string) bool {
	if reasonToSkip == "" {
		t.made[c]++
		return true
	}
	if t.skipped[c] == nil {
		t.skipped[c] = map[string]int{}
	}
	t.skipped[c][reasonToSkip]++
	return false
}

func (t *tally) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%d sequences, with %d applies, %d of them without a refresh\n", t.sequences, t.applies, t.appliesWithoutRefresh)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "\nexcused\tlost for good\t  cells, by exception")
	for i, e := range excuses {
		if i == 0 || e.exception != excuses[i-1].exception {
			fmt.Fprintf(table, "\t\t  %s\n", e.exception)
		}
		fmt.Fprintf(table, "%d\t%d\t    %s\n", t.excused[e], t.neverBack[e], e.name)
	}
	fmt.Fprintln(table, "\nmade\tskipped\t  checks")
	for _, c := range slices.Sorted(maps.Keys(t.made)) {
		fmt.Fprintf(table, "%d\t\t  %s\n", t.made[c], c)
		for _, reason := range slices.Sorted(maps.Keys(t.skipped[c])) {
			fmt.Fprintf(table, "\t%d\t    %s\n", t.skipped[c][reason], reason)
		}
	}
	_ = table.Flush() // a strings.Builder cannot fail
	return text.String()
}
