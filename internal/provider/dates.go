package provider

const (
	momentValues = " A date or an ISO 8601 date-time, with or without an offset."
	dateValues   = " A date, as in `2024-03-31`."
)
