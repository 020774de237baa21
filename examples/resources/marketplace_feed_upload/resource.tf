resource "marketplace_feed_upload" "temperatures" {
  data_provider = "LIM"
  feed          = "user_weather"
  source        = "${path.module}/temperatures.cdf"

  # If another resource writes the file, name it here, so that its new data goes up in the same apply:
  # triggers = { file = local_file.temperatures.id }
}

# With partial, the blank HighTemp keeps its stored value.
resource "marketplace_feed_upload" "correction" {
  data_provider = "LIM"
  feed          = "user_weather"
  partial       = true

  content = <<-CDF
    Def:City*,State*,Date,HighTemp,LowTemp
    Chicago,IL,2024-07-01T15:00-0500,,64.5
  CDF

  depends_on = [marketplace_feed_upload.temperatures]
}
