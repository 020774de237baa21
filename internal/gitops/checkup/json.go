package checkup

import (
	"encoding/json"
	"time"

	"terraform-provider-marketplace/internal/lists/health"
)

// This is a released format, which the guide to dead rows describes. Fields may be added.

type jsonReport struct {
	FormatVersion int           `json:"format_version"`
	Host          string        `json:"host"`
	Account       string        `json:"account"`
	Date          string        `json:"date"`
	Checked       int           `json:"checked"`
	Findings      []jsonFinding `json:"findings"`
	Warnings      []string      `json:"warnings"`
}

type jsonFinding struct {
	List      string        `json:"list"`
	Feed      string        `json:"feed,omitempty"`
	Key       string        `json:"key,omitempty"`
	Pattern   string        `json:"pattern,omitempty"`
	Status    health.Status `json:"status"`
	LastValue *string       `json:"last_value"`
	Detail    string        `json:"detail"`

	UsualGap    int      `json:"usual_gap_days,omitempty"`
	GoneColumns []string `json:"columns,omitempty"`
	Rows        int      `json:"rows,omitempty"`
	NearFeed    string   `json:"near_feed,omitempty"`
	Pruned      bool     `json:"pruned,omitempty"`
	Kept        Reason   `json:"kept,omitempty"`
}

// MarshalJSON has every finding, in the order of the page.
func (r *Report) MarshalJSON() ([]byte, error) {
	report := jsonReport{
		FormatVersion: 1, Host: r.Host, Account: r.Account, Date: r.Date.Format(time.DateOnly), Checked: r.Checked,
		Findings: []jsonFinding{}, Warnings: []string{},
	}
	for _, list := range r.Lists {
		for _, f := range list.Findings {
			report.Findings = append(report.Findings, f.inJSON(list.Name))
		}
	}
	for _, warning := range r.warnings() {
		report.Warnings = append(report.Warnings, warning.String())
	}
	return json.Marshal(report)
}

func (f Finding) inJSON(list string) jsonFinding {
	out := jsonFinding{
		List: list, Feed: f.Series.Feed, Status: f.Status, Detail: f.Describe(),
		UsualGap: f.UsualGap, GoneColumns: f.GoneColumns, NearFeed: f.NearFeed, Pruned: f.Pruned, Kept: f.Kept,
	}
	out.Key, out.Pattern = f.KeyOrPattern()
	if date := f.LastDate(); date != "" {
		out.LastValue = &date
	}
	if f.Status == health.FeedGone {
		out.Rows = f.Rows
	}
	return out
}
