//go:build unix

package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const requiredProviders = `terraform {
  required_providers {
    marketplace = { source = "terraform.local/local/marketplace" }
  }
}
`

// The steps of a lifecycle.
const (
	firstApply = "apply"
	emptyPlan  = "plan"
	oneMore    = "add one"
)

// additions is how often a lifecycle adds one more row.
const additions = 3

var (
	apply = [][]string{{"apply", "-auto-approve"}}
	// planNothing fails if the plan has changes.
	planNothing = [][]string{{"plan", "-detailed-exitcode"}}
)

// configuration is written only for the step that needs it. Every copy of this
// program that records a plugin's usage would otherwise take time to build them all.
type configuration func() string

func (c configuration) write(w *workspace) error { return w.write("main.tf", c()) }

func applying(name string, config configuration) step {
	return step{name: name, arrange: config.write, terraform: apply}
}

// planning fills in a step that says only how the plan is to be run.
func planning(config configuration, plan step) step {
	plan.name, plan.arrange, plan.terraform = cmp.Or(plan.name, emptyPlan), config.write, planNothing
	return plan
}

func lifecycle(rows int, config func(rows int) configuration, plan step) []step {
	steps := []step{applying(firstApply, config(rows)), planning(config(rows), plan)}
	for added := range additions {
		steps = append(steps, applying(oneMore, config(rows+added+1)))
	}
	return steps
}

func key(i int) string { return fmt.Sprintf("K%06d", i) }

func addFeed(w *workspace, keys int, columns ...string) {
	feed := mockserver.Feed{Name: "Bench", KeyNames: []string{"ID"}, Columns: columns}
	for i := range keys {
		feed.Keys = append(feed.Keys, []string{key(i)})
	}
	w.mock.AddFeed(feed)
}

func feedOf(keys int) func(*workspace) error {
	return func(w *workspace) error {
		addFeed(w, keys, "Price")
		return nil
	}
}

// withKeys gives every kind of configuration the same literal map, as local.keys.
func withKeys(rows int, resources string) configuration {
	return func() string {
		var config strings.Builder
		config.WriteString("locals {\nkeys = {\n")
		for i := range rows {
			config.WriteString(key(i) + " = \"Price\"\n")
		}
		return config.String() + "}\n}\n" + resources
	}
}

func overMap(rows int) configuration {
	return withKeys(rows, `resource "terraform_data" "row" {
		for_each = local.keys
		input    = { list = "bench", feed = "Bench", keys = { ID = each.key }, columns = [each.value] }
	}`)
}

// overSet gives the same resources as overMap.
func overSet(rows int) configuration {
	return withKeys(rows, `locals { names = toset(keys(local.keys)) }
	resource "terraform_data" "row" {
		for_each = local.names
		input    = { list = "bench", feed = "Bench", keys = { ID = each.key }, columns = ["Price"] }
	}`)
}

func inlineRows(rows int) configuration {
	return withKeys(rows, requiredProviders+`resource "marketplace_publisher_list" "bench" {
		name = "bench"
		rows = { Bench = { keys = local.keys } }
	}`)
}

func rowResources(rows int) configuration {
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
func reading(blocks, check string) []step {
	config := func() string {
		return requiredProviders + fmt.Sprintf(`%s
		output "checked" {
			value = null
			precondition {
				condition     = %s
				error_message = "The answer is incomplete."
			}
		}`, blocks, check)
	}
	return []step{planning(config, step{repeats: 7})}
}

var (
	readManyKeys = reading(`data "marketplace_keys" "all" { feed = "Bench" }`, "length(data.marketplace_keys.all.keys) == 10000")

	readLongSeries = reading(`data "marketplace_timeseries" "long" {
		feed = "Bench"
		keys = { ID = "K000000" }
		from = "2019-01-01"
	}`, "length(data.marketplace_timeseries.long.dates) == 20000")

	readLongSheet = reading(`locals { rows = provider::marketplace::decode_rows(filebase64("rows.csv")) }`, "length(local.rows.Bench.keys) == 10000")

	readHugeContent = reading(`data "marketplace_list_content" "huge" {
		list        = "bench"
		from        = "2020-01-01"
		output_path = "content.csv"
	}`, "data.marketplace_list_content.huge.size == 1e9")
)

func longSeries(w *workspace) error {
	addFeed(w, 1, "Price")
	values := make([]mockserver.Value, 20_000)
	for i := range values {
		values[i] = mockserver.Value{
			Feed: "Bench", Keys: []string{key(0)}, Column: "Price", Value: strconv.Itoa(i),
			Date: time.Date(2020, 1, 1, i, 0, 0, 0, time.UTC).Format(time.RFC3339),
		}
	}
	return w.mock.AddValues(values...)
}

func longSheet(w *workspace) error {
	return w.write("rows.csv", sheetOf(10_000, "Price"))
}

func sheetOf(rows int, column string) string {
	var sheet strings.Builder
	sheet.WriteString("feed,key,columns\r\n")
	for i := range rows {
		sheet.WriteString("Bench," + key(i) + "," + column + "\r\n")
	}
	return sheet.String()
}

func hugeContent(w *workspace) error {
	w.mock.PutList(mockserver.List{Name: "bench"})
	w.mock.SetContentSize("bench", 1e9)
	return nil
}
