moved {
  from = marketplace_list_row.one[0]
  to   = marketplace_list_row.retired
}

removed {
  from = marketplace_list_row.retired

  lifecycle {
    destroy = false
  }
}
