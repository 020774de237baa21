# Makes a list of each sheet in lists/ and each entry in lists.yaml. To add or change
# a list, edit those and not this file.

locals {
  manifest = yamldecode(file("${path.module}/lists.yaml"))
  entries  = { for name, entry in merge(lookup(local.manifest, "lists", null)) : name => merge(entry) }

  # Excel and macOS leave files of their own beside a sheet.
  files       = [for file in fileset("${path.module}/lists", "**") : file if !can(regex("(^|/)(~\\$|\\._)", file))]
  named_files = [for entry in local.entries : lookup(entry, "file", "")]
  sheets_by_name = {
    for file in local.files : replace(file, "/\\.[^.]*$/", "") => file...
    if can(regex("(?i)^[^/]+\\.(csv|tsv|xlsx)$", file)) && !contains(local.named_files, file)
  }

  defaults = {
    description         = null
    format              = null
    delimiter           = null
    header              = null
    date_format         = null
    number_format       = null
    imported            = false
    rows                = "sheet"
    file                = null
    tab                 = ""
    max_removed_rows    = 25
    deletion_protection = true
  }

  lists = {
    for name in keys(merge(local.sheets_by_name, local.entries)) : name => merge(
      local.defaults,
      { file = try(local.sheets_by_name[name][0], "${name}.csv") },
      try(local.entries[name], {}),
    )
  }
}

resource "marketplace_publisher_list" "desk" {
  for_each = local.lists

  name          = each.key
  description   = each.value.description
  format        = each.value.format
  delimiter     = each.value.delimiter
  header        = each.value.header
  date_format   = each.value.date_format
  number_format = each.value.number_format

  rows = (
    each.value.rows == "sheet"
    ? provider::marketplace::decode_rows(filebase64("${path.module}/lists/${each.value.file}"), each.value.tab)
    : each.value.rows == "none" ? {} : null
  )

  max_removed_rows    = each.value.max_removed_rows
  deletion_protection = var.deletion_protection && each.value.deletion_protection
}

# A list is imported only while the server has it. Otherwise it is created, as on
# an empty mock, or after someone has deleted it. Every list waits for this block,
# so it is also where a mistake stops the plan.
data "marketplace_publisher_lists" "importable" {
  among = [for name, list in local.lists : name if list.imported == true]

  lifecycle {
    precondition {
      condition     = length(local.mistakes) == 0
      error_message = join("\n", local.mistakes)
    }
  }
}

import {
  for_each = { for name in data.marketplace_publisher_lists.importable.names : name => name }

  to = marketplace_publisher_list.desk[each.key]
  id = each.key
}

# Each of these would otherwise be passed over without a word.
locals {
  sheets_in_use = [for list in local.lists : list.file if list.rows == "sheet"]

  mistakes = flatten([
    [
      for file in setsubtract(local.files, local.sheets_in_use) :
      "No list reads lists/${file}. A list has one sheet, a .csv, .tsv or .xlsx file directly in lists/. Save it as one, move it away, or name it as a list's file in lists.yaml."
      if can(regex("(?i)\\.(csv|tsv|tab|psv|txt|xl[st][xmb]?|f?ods|numbers)$", file))
    ],
    [
      for name, list in local.lists :
      "The list \"${name}\" has no sheet: lists/${list.file} is missing. Put it back, or write \"rows: none\" in lists.yaml for an empty list."
      if list.rows == "sheet" && !contains(local.files, list.file)
    ],
    [
      for name, list in local.lists : "In lists.yaml, rows of the list \"${name}\" must be sheet, none or unmanaged."
      if !contains(["sheet", "none", "unmanaged"], list.rows)
    ],
    [
      for name, entry in local.entries : [
        for field, value in entry : "In lists.yaml, the list \"${name}\" has the unknown field \"${field}\". The top of that file names them all."
        if !contains(keys(local.defaults), field)
      ]
    ],
    [
      for name, entry in local.entries : [
        for field, value in entry : "In lists.yaml, put the ${field} of the list \"${name}\" in double quotes."
        if contains(["description", "format", "delimiter", "date_format", "number_format", "tab"], field) && !startswith(jsonencode(value), "\"")
      ]
    ],
    [
      for key in setsubtract(keys(local.manifest), ["version", "lists"]) :
      "In lists.yaml, indent \"${key}\" so that it stands under \"lists:\"."
    ],
    lookup(local.manifest, "version", null) == 1 ? [] : ["This lists.tf reads only a lists.yaml that has the line \"version: 1\"."],
  ])
}
