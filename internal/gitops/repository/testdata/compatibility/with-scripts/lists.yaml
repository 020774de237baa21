# What a sheet cannot say about its list. A sheet needs no entry here, and a setting
# that is left out keeps the server's value. Put text in double quotes.
#
#   description, format, delimiter, header, date_format, number_format
#                               The list's settings.
#   imported: true              The list was on the server first, and is taken over.
#   rows: none                  The list is empty, and has no sheet.
#   rows: unmanaged             Its rows are left alone, and it has no sheet.
#   file: "other_name.csv"      The sheet in lists/, if it is not named after the list.
#   tab: "Rows"                 The tab to read, in a workbook.
#   max_removed_rows: 5         A plan that removes more series fails. The default is 25.
#   deletion_protection: false  Merge this first if you want to delete the list.
version: 1

lists:
  fx_rates:
    description: "Euro reference rates for the morning run"
    max_removed_rows: 1

  gas_futures:
    description: "Natural gas settlements for the risk system"
    max_removed_rows: 1
