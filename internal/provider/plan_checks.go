package provider

import (
	"terraform-provider-marketplace/internal/series"
)

func narrows(change series.Change) bool { return !change.To.Covers(change.From) }
