data "marketplace_formula" "gas" {
  script = <<-JS
    forward_curve("CME_NymexFutures", ["NG"], "Settlement_Price", "2018-08-28", "Month").toCsv(true)
  JS
}

output "curve" {
  value = { for row in data.marketplace_formula.gas.rows : row[0] => row[1] }
}
