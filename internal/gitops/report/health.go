package report

import (
	"time"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/health"
)

// verdictOn is nil for a series that was not looked up.
func (f Facts) verdictOn(list tfplan.List, c tfplan.Change) *health.Verdict {
	if len(f.Health) == 0 || c.Sensitive != tfplan.Nothing {
		return nil
	}
	subject, _ := subjectOf(list, c)
	return f.Health[subject]
}

// isSurprise reports whether a change removes a live series, or adds a dead one.
func (f Facts) isSurprise(list tfplan.List, c tfplan.Change) bool {
	v := f.verdictOn(list, c)
	return v != nil && (c.Effect == tfplan.Removal && v.Status == health.Live || c.Effect == tfplan.Addition && v.Status.IsDead())
}

func (f Facts) surprises(plan *tfplan.Plan) (live, dead int) {
	for _, list := range filter(plan.Lists, writes) {
		for _, c := range list.Changes {
			switch {
			case !f.isSurprise(list, c):
			case c.Effect == tfplan.Removal:
				live++
			default:
				dead++
			}
		}
	}
	return live, dead
}

func (f Facts) describeHealth(list tfplan.List, c tfplan.Change) page.Phrase {
	v := f.verdictOn(list, c)
	switch {
	case v == nil:
		return nil
	case v.Status == health.Unknown:
		return page.Say("last value not known")
	case f.isSurprise(list, c) && c.Effect == tfplan.Removal:
		return page.Say("{}, {}", marked("still live"), describeVerdict(v))
	case f.isSurprise(list, c):
		return page.Say("{}, {}", marked("dead already"), describeVerdict(v))
	case v.Status == health.Live:
		return describeVerdict(v)
	}
	return page.Say("dead, {}", describeVerdict(v))
}

// describeVerdict does not say "no longer": what is added may never have been there.
func describeVerdict(v *health.Verdict) page.Phrase {
	switch v.Status {
	case health.FeedGone:
		return page.Say("no such feed")
	case health.ColumnGone:
		return page.Say("no column {}", page.Values(v.GoneColumns, 3))
	case health.KeyGone:
		return page.Say("no such key")
	case health.NoValues:
		return page.Say("never had a value")
	}
	return page.Say("last value " + v.LastValue.Format(time.DateOnly))
}
