//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mockserver"
)

const (
	listName          = "bench"
	requiredProviders = `terraform {
  required_providers {
    marketplace = { source = "terraform.local/local/marketplace" }
  }
}
`
	baseline400, baseline1000 = "baseline of 400", "baseline of 1,000"
	inline10000               = "10,000 inline rows"
)

// The steps of a lifecycle, by position.
const (
	firstApply = iota
	emptyPlan
	oneMore
)

type atMost func(what string, got, limit float64)

type benchCase struct {
	name, baseline string
	prepare        func(*bench) ([]step, error)
	judge          func(got, baseline []measurement, atMost atMost)
}

var cases = []benchCase{
	{name: baseline400, prepare: lifecycle(400, terraformData)},
	{name: baseline1000, prepare: lifecycle(1000, terraformData)},
	{
		name: "1,000 inline rows", baseline: baseline1000, prepare: lifecycle(1000, inlineRows),
		judge: func(got, baseline []measurement, atMost atMost) { ratios(got, baseline, atMost, 0.05, 0.05) },
	},
	{
		name: inline10000, baseline: baseline400, prepare: lifecycle(10_000, inlineRows),
		judge: func(got, baseline []measurement, atMost atMost) {
			ratios(got, baseline, atMost, 1, 1)
			atMost("POSTs of rows", float64(got[firstApply].rowPosts), 10)
			atMost("requests of the plan", float64(got[emptyPlan].requests), 2)
			atMost("writes for one more row", float64(got[oneMore].writes), 1)
			atMost("megabytes", peak(got), 200)
		},
	},
	{
		name: "100,000 inline rows", baseline: inline10000, prepare: lifecycle(100_000, inlineRows),
		judge: func(got, baseline []measurement, atMost atMost) {
			ratios(got, baseline, atMost, 12, 12, 12)
			atMost("memory ratio", peak(got)/peak(baseline), 12)
		},
	},
	{
		name: "1,000 row resources", baseline: baseline1000, prepare: lifecycle(1000, rowResources),
		judge: func(got, baseline []measurement, atMost atMost) {
			ratios(got, baseline, atMost, 1.3, 1.15)
			atMost("POSTs of rows", float64(got[firstApply].rowPosts), 250)
			atMost("requests of the plan", float64(got[emptyPlan].requests), 2)
		},
	},
	{
		name: "removing 1,000 inline rows",
		prepare: func(b *bench) ([]step, error) {
			b.addFeed(2000)
			return []step{{name: "apply 2,000", config: inlineRows(2000)}, {name: "remove", config: inlineRows(1000)}}, nil
		},
		judge: func(got, _ []measurement, atMost atMost) {
			atMost("DELETEs", float64(got[1].deletes), 1000)
			atMost("reads of the list", float64(got[1].listReads), 10)
		},
	},
	{name: "10,000 keys", baseline: baseline400, prepare: manyKeys, judge: fasterThanPlan},
	{name: "20,000 points", baseline: baseline400, prepare: longSeries, judge: fasterThanPlan},
	{name: "sheet of 10,000 lines", baseline: baseline400, prepare: longSheet, judge: fasterThanPlan},
	{
		name: "1 GB of content", prepare: hugeContent,
		judge: func(got, _ []measurement, atMost atMost) { atMost("megabytes", peak(got), 100) },
	},
}

func ratios(got, baseline []measurement, atMost atMost, limits ...float64) {
	for i, limit := range limits {
		atMost(got[i].step+" ratio", got[i].seconds/baseline[i].seconds, limit)
	}
}

func fasterThanPlan(got, baseline []measurement, atMost atMost) {
	atMost("plan ratio", got[len(got)-1].seconds/baseline[emptyPlan].seconds, 1)
}

func peak(measured []measurement) (megabytes float64) {
	for _, m := range measured {
		megabytes = max(megabytes, m.megabytes)
	}
	return megabytes
}

func key(i int) string { return fmt.Sprintf("K%06d", i) }

func (b *bench) addFeed(keys int) {
	feed := mockserver.Feed{Name: "Bench", KeyNames: []string{"ID"}, Columns: []string{"Price"}}
	for i := range keys {
		feed.Keys = append(feed.Keys, []string{key(i)})
	}
	b.mock.AddFeed(feed)
}

func lifecycle(rows int, config func(rows int) string) func(*bench) ([]step, error) {
	return func(b *bench) ([]step, error) {
		b.addFeed(rows + 1)
		return []step{
			firstApply: {name: "apply", config: config(rows)},
			emptyPlan:  {name: "plan", config: config(rows), plan: true},
			oneMore:    {name: "add one", config: config(rows + 1)},
		}, nil
	}
}

// withKeys gives every kind of configuration the same literal map, as local.keys.
func withKeys(rows int, resources string) string {
	var config strings.Builder
	config.WriteString("locals {\nkeys = {\n")
	for i := range rows {
		config.WriteString(key(i) + " = \"Price\"\n")
	}
	return config.String() + "}\n}\n" + resources
}

func terraformData(rows int) string {
	return withKeys(rows, `resource "terraform_data" "row" {
		for_each = local.keys
		input    = { list = "bench", feed = "Bench", keys = { ID = each.key }, columns = [each.value] }
	}`)
}

func inlineRows(rows int) string {
	return withKeys(rows, requiredProviders+`resource "marketplace_publisher_list" "bench" {
		name = "bench"
		rows = { Bench = { keys = local.keys } }
	}`)
}

func rowResources(rows int) string {
	return withKeys(rows, requiredProviders+`resource "marketplace_publisher_list" "bench" { name = "bench" }
	resource "marketplace_list_row" "row" {
		for_each = local.keys
		list     = marketplace_publisher_list.bench.id
		feed     = "Bench"
		keys     = { ID = each.key }
		columns  = [each.value]
	}`)
}

// reading plans a configuration that only reads, and fails unless check holds.
func reading(config, check string) []step {
	return []step{{name: "plan", plan: true, config: requiredProviders + fmt.Sprintf(`%s
	output "checked" {
		value = null
		precondition {
			condition     = %s
			error_message = "The answer is incomplete."
		}
	}`, config, check)}}
}

func manyKeys(b *bench) ([]step, error) {
	b.addFeed(10_000)
	return reading(`data "marketplace_keys" "all" { feed = "Bench" }`, "length(data.marketplace_keys.all.keys) == 10000"), nil
}

func longSeries(b *bench) ([]step, error) {
	b.addFeed(1)
	values := make([]mockserver.Value, 20_000)
	for i := range values {
		values[i] = mockserver.Value{
			Feed: "Bench", Keys: []string{key(0)}, Column: "Price", Value: strconv.Itoa(i),
			Date: time.Date(2020, 1, 1, i, 0, 0, 0, time.UTC).Format(time.RFC3339),
		}
	}
	return reading(`data "marketplace_timeseries" "long" {
		feed = "Bench"
		keys = { ID = "K000000" }
		from = "2019-01-01"
	}`, "length(data.marketplace_timeseries.long.dates) == 20000"), b.mock.AddValues(values...)
}

func longSheet(b *bench) ([]step, error) {
	var sheet strings.Builder
	sheet.WriteString("feed,key,columns\r\n")
	for i := range 10_000 {
		sheet.WriteString("Bench," + key(i) + ",Price\r\n")
	}
	name := filepath.Join(b.sandbox.Dir, "rows.csv")
	return reading(fmt.Sprintf("locals { rows = provider::marketplace::decode_rows(filebase64(%q)) }", name), "length(local.rows.Bench.keys) == 10000"),
		os.WriteFile(name, []byte(sheet.String()), 0o644)
}

func hugeContent(b *bench) ([]step, error) {
	b.mock.PutList(mockserver.List{Name: listName})
	b.mock.SetContentSize(listName, 1e9)
	return reading(`data "marketplace_list_content" "huge" {
		list        = "bench"
		from        = "2020-01-01"
		output_path = "content.csv"
	}`, "data.marketplace_list_content.huge.size == 1e9"), nil
}
