package publisher

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

const (
	desk    = "desk"
	ecb     = "ECB_EuroFxRef"
	ercot   = "ERCOT_SettlementPointPrices"
	nymex   = "CME_NymexFutures"
	weather = "user_weather"
)

// world is a mock with the list "desk", reached without sockets so that tests
// can run on the fake clock of testing/synctest.
type world struct {
	*mockserver.Server
	config mpclient.Config
	saves  int
}

func newWorld(variations mockserver.Variations, rows ...mockserver.Row) *world {
	mock := mockserver.New(mockserver.Options{Variations: variations})
	mock.PutList(mockserver.List{Name: desk, Rows: rows, Mappings: []string{"made by hand"}})
	return &world{Server: mock, config: mpclient.Config{
		Endpoint:       &url.URL{Scheme: "http", Host: "127.0.0.1", Path: mockserver.BasePath},
		Username:       mockserver.Username,
		Password:       mockserver.Password,
		MaxRetries:     mpclient.DefaultMaxRetries,
		RequestTimeout: 5 * time.Second,
		Transport:      mock.Transport(),
	}}
}

// manager starts a Terraform run.
func (w *world) manager() *Manager { return NewManager(mpclient.New(w.config)) }

func (w *world) rows() []mockserver.Row {
	list, _ := w.List(desk)
	return list.Rows
}

// cell is one published column of one series, folded.
type cell struct {
	key    series.Key
	column string
}

func keyOf(row mockserver.Row) series.Key {
	if row.Pattern != "" {
		return series.Key{Feed: strings.ToLower(row.Feed), Kind: series.Pattern, Text: row.Pattern}
	}
	return series.Key{Feed: strings.ToLower(row.Feed), Kind: series.Keyed, Text: strings.ToLower(strings.Join(row.Keys, ";"))}
}

func cellsOfRow(row mockserver.Row) (cells []cell) {
	for column := range strings.SplitSeq(row.Columns, ",") {
		cells = append(cells, cell{keyOf(row), strings.ToLower(strings.TrimSpace(column))})
	}
	return cells
}

// published lists what the server truly holds, as "<key> <column>", with a column
// that is published twice twice.
func (w *world) published() (lines []string) {
	for _, row := range w.rows() {
		for _, c := range cellsOfRow(row) {
			lines = append(lines, c.key.Text+" "+c.column)
		}
	}
	slices.Sort(lines)
	return lines
}

func (w *world) wantPublished(t *testing.T, want ...string) {
	t.Helper()
	if got := w.published(); !slices.Equal(got, want) {
		t.Errorf("the list publishes %q, want %q", got, want)
	}
}

func (w *world) count(method string) (n int) {
	for _, r := range w.Requests() {
		if r.Method == method && strings.HasPrefix(r.Path, "/lists") {
			n++
		}
	}
	return n
}

func (w *world) writes() int {
	return w.count(http.MethodPost) + w.count(http.MethodPut) + w.count(http.MethodDelete)
}

func keyed(feed, text string) series.Series {
	return series.Series{Feed: feed, Kind: series.Keyed, Text: text}
}

// futures returns a set from pairs of a symbol and its columns.
func futures(pairs ...string) series.Set {
	set := series.Set{}
	for pair := range slices.Chunk(pairs, 2) {
		set.Put(keyed(nymex, pair[0]), series.ParseColumns(pair[1]))
	}
	return set
}

func futureRow(symbol, columns string) mockserver.Row {
	return mockserver.Row{Feed: nymex, Keys: []string{symbol}, Columns: columns}
}

// savingManager counts its backups in w.saves.
func (w *world) savingManager() *Manager {
	manager := w.manager()
	manager.SaveBackup = func(context.Context, string) (string, error) {
		w.saves++
		return "desk.json", nil
	}
	return manager
}

// once calls act after the first request with a method has taken effect.
func (w *world) once(method string, act func()) {
	act = sync.OnceFunc(act)
	w.OnRequest(func(r mockserver.Request) {
		if r.Method == method {
			act()
		}
	})
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

// holdUp answers the first request with a method as a gateway that has given up
// does, and passes it on to the server later.
func (w *world) holdUp(method string, delay time.Duration) {
	var held atomic.Bool
	w.config.Transport = roundTripper(func(r *http.Request) (*http.Response, error) {
		if r.Method != method || held.Swap(true) {
			return w.Transport().RoundTrip(r)
		}
		late := r.Clone(context.Background())
		takeBody(late)
		time.AfterFunc(delay, func() {
			if answer, err := w.Transport().RoundTrip(late); err == nil {
				answer.Body.Close()
			}
		})
		return &http.Response{StatusCode: http.StatusBadGateway, Body: http.NoBody, Request: r}, nil
	})
}

// together hands the goals over in order, at what is for the queue the same time.
func together(t *testing.T, manager *Manager, goals ...reconcile.Goal) []Result {
	results := make([]Result, len(goals))
	var appliers sync.WaitGroup
	for i, goal := range goals {
		ctx, cancel := context.WithCancel(t.Context())
		appliers.Go(func() {
			defer cancel()
			results[i] = manager.ApplyShared(ctx, desk, goal)
		})
		time.Sleep(time.Millisecond)
	}
	appliers.Wait()
	return results
}

func wantListMissing(t *testing.T, err error) {
	t.Helper()
	if !errors.Is(err, mpclient.ErrListMissing) {
		t.Errorf("got %v, want a missing list", err)
	}
}

const cities = "Cities"

// worldWithCapital has a row whose joined keys split in two ways, of which its feed has one.
func worldWithCapital(variations mockserver.Variations) *world {
	w := newWorld(variations)
	key := []string{"DC", "Washington, D.C."}
	w.AddFeed(mockserver.Feed{Name: cities, KeyNames: []string{"State", "City"}, Columns: []string{"Low", "High"}, Keys: [][]string{key}})
	w.PutRow(desk, mockserver.Row{Feed: cities, Keys: key, Columns: "Low"})
	return w
}

func capital(columns string) series.Set {
	set := series.Set{}
	set.Put(keyed(cities, "DC;Washington, D.C."), series.ParseColumns(columns))
	return set
}

// takeBody returns a request's body, and leaves it there to be read again.
func takeBody(r *http.Request) string {
	if r.Body == nil {
		return ""
	}
	body, _ := io.ReadAll(r.Body) // it is in memory
	r.Body = io.NopCloser(bytes.NewReader(body))
	return string(body)
}

// afterPath calls act after each request for a path.
func (w *world) afterPath(path string, act func()) {
	w.OnRequest(func(r mockserver.Request) {
		if r.Path == path {
			act()
		}
	})
}
