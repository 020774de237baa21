# A * marks each key of the feed.
Def:City*,State*,Date,HighTemp,LowTemp
Chicago,IL,2024-07-01T15:00-0500,81.5,63.0
Chicago,IL,2024-07-01T16:00-0500,82.0,63.5
