package tfplan

// Diagnostic is a warning or an error of the provider or the CLI. A saved plan holds
// none: they come from the log of the run that made it.
type Diagnostic struct {
	IsError         bool
	Summary, Detail string
	// Address is that of the resource, and List the list that it holds. Either may be empty.
	Address string
	List    ListID
	// Source is a place in the configuration, such as "lists.tf, line 12", and Values
	// say what the expression there was given, such as `each.key is "fx"`.
	Source string
	Values []string
}
