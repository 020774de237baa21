# Save it with: terraform output -raw csv > rows.csv
output "csv" {
  value = provider::marketplace::encode_rows({
    ECB_EuroFxRef     = { keys = { AUD = "Rate" }, patterns = { "C.*" = "Rate" } }
    PJM_Da_Hourly_Lmp = { keys = { "0051288" = "totalLMP" } }
  })
}

# feed,key,pattern,columns
# ECB_EuroFxRef,AUD,,Rate
# ECB_EuroFxRef,,C.*,Rate
# PJM_Da_Hourly_Lmp,"=""0051288""",,totalLMP
