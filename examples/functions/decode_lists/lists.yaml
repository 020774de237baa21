version: 1

lists:
  NO:
    description: "Norwegian power, with no series yet"
    rows: none
