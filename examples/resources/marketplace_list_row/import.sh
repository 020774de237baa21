# By key values, joined by ";" for a feed with several keys:
terraform import marketplace_list_row.aud 'shared_prices/ECB_EuroFxRef/keys/AUD'

# By pattern:
terraform import marketplace_list_row.gas 'shared_prices/CME_NymexFutures/patterns/NG.*'

# By the id that the server has given to one of the series' rows:
terraform import marketplace_list_row.aud 'shared_prices/df80d7316e46a442f7b4d4b424faca15f9d0f0ef'
