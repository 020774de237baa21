resource "marketplace_publisher_list" "inline" {
  name                = "inline"
  description         = "Every attribute, in a spelling of its own"
  format              = "CSVNOHEADER"
  delimiter           = "|"
  header              = false
  date_format         = "dd/MM/yyyy"
  number_format       = "###.####"
  deletion_protection = true
  max_removed_rows    = 5

  rows = {
    ecb_eurofxref    = { keys = { aud = "rate" }, patterns = { "C.*" = "Rate" } }
    CME_NymexFutures = { keys = { NG5F = "Open, High" }, patterns = {} }
    user_weather     = { keys = { "Washington, DC;US" = "LowTemp" } }
  }
}

resource "marketplace_publisher_list" "shared" {
  name = "shared"
}

resource "marketplace_list_row" "keys" {
  list    = marketplace_publisher_list.shared.id
  feed    = "ERCOT_SettlementPointPrices"
  keys    = { SettlementPointName = "HB_NORTH", SettlementPointType = "HU" }
  columns = ["SettlementPointPrice"]
}

resource "marketplace_list_row" "pattern" {
  list    = marketplace_publisher_list.shared.id
  feed    = "CME_NymexFutures"
  pattern = "NG.*"
  columns = ["Open", "High"]
}

resource "marketplace_list_ticket" "history" {
  list        = marketplace_publisher_list.inline.id
  from        = "2014-05-01"
  to          = "2014-05-09T00:00:00+02:00"
  last_value  = false
  output_path = "history.csv"
  triggers    = { run = "1" }
  timeouts    = { create = "5m" }
}

resource "marketplace_feed_upload" "content" {
  data_provider = "LIM"
  feed          = "user_weather"
  content       = "Def:City*,State*,Date,HighTemp,LowTemp\nAustin,TX,2013-07-27T17:00-0500,,71.5\n"
  partial       = true
}

resource "marketplace_feed_upload" "source" {
  data_provider = "LIM"
  feed          = "user_weather"
  source        = "weather.cdf"
  triggers      = { run = "1" }
}
