package simulation

import (
	"context"
	"flag"
	"log"
	"runtime/debug"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// TestMain seeds the simulation. The same flags on the command line win.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "500", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	debug.SetGCPercent(800) // the heap is tiny, and collecting it took a third of the time
	m.Run()
}

func TestSimulation(t *testing.T) {
	counts := newTally()
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		rapid.SyncTest(t, func(t *rapid.T) {
			if oracle := play(t.Context(), s, counts); oracle.violation != "" {
				t.Fatalf("%s\n%s\n%s", oracle.violation, s, oracle.story())
			}
		})
	})
	t.Log(counts)
}

// play lets the teams work at the same time, and then each finish in peace.
func play(ctx context.Context, s scenario, counts *tally) *oracle {
	w := newWorld(ctx, s, counts)
	var teams []*team
	var working sync.WaitGroup
	for i := range s.teams {
		team := w.newTeam(i)
		teams = append(teams, team)
		working.Go(team.work)
	}
	working.Wait()

	w.calmDown()
	for _, team := range teams {
		team.finish()
	}
	time.Sleep(time.Minute) // for what lingers after a cancellation
	w.oracle.close()
	return w.oracle
}
