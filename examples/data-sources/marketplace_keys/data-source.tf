data "marketplace_keys" "gas" {
  feed   = "CME_NymexFutures"
  filter = { Symbol = "NG" }
}

output "gas_contracts" {
  value = data.marketplace_keys.gas.keys
}
