# A feed with several keys takes their values joined by ";".
import {
  to       = marketplace_list_row.aud
  identity = { list = "shared_prices", feed = "ECB_EuroFxRef", key = "AUD" }
}

import {
  to       = marketplace_list_row.gas
  identity = { list = "shared_prices", feed = "CME_NymexFutures", pattern = "NG.*" }
}
