Def:City*,State*,Date,HighTemp,LowTemp
Chicago,IL,2013-07-27T17:00-0500,80.1,60.2
