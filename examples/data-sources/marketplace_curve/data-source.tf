data "marketplace_curve" "gas" {
  feed          = "CME_NymexFutures"
  root          = "NG"
  columns       = ["Settlement_Price", "Volume"]
  date          = "2018-08-28"
  delivery_type = "Month"
}

output "front_month" {
  value = data.marketplace_curve.gas.contracts[0].values["Settlement_Price"]
}
