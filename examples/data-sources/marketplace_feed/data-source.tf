data "marketplace_feed" "futures" {
  name = "CME_NymexFutures"
}

# Every column, as the rows of a publisher list take them.
output "all_columns" {
  value = join(",", data.marketplace_feed.futures.columns)
}
