data "marketplace_publisher_list" "fx" {
  name = "fx_rates"
}

data "marketplace_list_content" "aud" {
  list         = data.marketplace_publisher_list.fx.name
  from         = "2014-05-05"
  to           = "2014-05-07"
  include_rows = data.marketplace_publisher_list.fx.identities["fx_rates/ECB_EuroFxRef/keys/AUD"]
}

output "rates" {
  value = { for record in data.marketplace_list_content.aud.records : record.PUBDATE => record.PUBVAL }
}
