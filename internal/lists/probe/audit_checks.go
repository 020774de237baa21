package probe

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
)

// auditDays are those on which the probe's own entries can be: the server's day may
// be behind ours, or ahead.
func auditDays() (from, to time.Time) { return mpclient.AuditDays(time.Now(), 1) }

func (p *probe) auditLog(ctx context.Context) (string, error) {
	from, to := auditDays()
	log, err := p.api.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to, List: p.name})
	naming := "names the list"
	if err == nil && len(log.Entries) == 0 {
		naming = "no entry names the list"
		log, err = p.api.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to})
	}
	if err != nil {
		return served(err)
	}
	if p.auditHasEntries = len(log.Entries) > 0; !p.auditHasEntries {
		return naming, nil
	}
	// Each type of event may have fields of its own.
	fields := mpclient.AuditEntry{}
	for _, entry := range log.Entries {
		maps.Copy(fields, entry)
	}
	return fmt.Sprintf("%s; fields %q", naming, slices.Sorted(maps.Keys(fields))), nil
}

func (p *probe) auditEndDate(ctx context.Context) (string, error) {
	if !p.auditHasEntries {
		return "", errors.New("it takes recent entries in the audit log")
	}
	for day, last := auditDays(); !day.After(last); day = day.AddDate(0, 0, 1) {
		if excluded, err := p.api.AuditExcludesEndDay(ctx, day); excluded || err != nil {
			return "that day is left out", err
		}
	}
	return "that day is included", nil
}
