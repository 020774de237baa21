# The id is the list's name. Import fills rows.
terraform import marketplace_publisher_list.prices morning_prices
