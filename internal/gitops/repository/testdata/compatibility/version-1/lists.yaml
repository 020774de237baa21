# Every field of the format's first version.
version: 1

lists:
  "a:b":
    imported: true
    file: "a_b-6783a3.csv"
    description: "Line one\nline \"two\" # ${no}"
    format: csvnoheader
    delimiter: pipe
    header: false
    date_format: "yyyy-MM-dd"
    number_format: "###.##"
    max_removed_rows: 1
    deletion_protection: false
  book:
    rows: sheet
    tab: "Rows"
  "007":
    rows: none
  odd:
    imported: true
    rows: unmanaged
