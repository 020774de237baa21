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

// withIdlePlan shows how much of a plan's time no provider could save.
func withIdlePlan(prepare func(*bench) ([]step, error)) func(*bench) ([]step, error) {
	return func(b *bench) ([]step, error) {
		steps, err := prepare(b)
		return append(steps, step{name: "plan, idle plugin", config: steps[oneMore].config, plan: true, idle: true}), err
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
