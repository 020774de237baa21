package mockserver

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Contract places a key of a feed with one key name on a forward curve. Its
// prices are the key's daily values.
type Contract struct {
	Feed, Root, Key string
	// DeliveryType is Month, Quarter, Season or Year.
	DeliveryType string
	// The dates are served as they stand, and should be yyyy-MM-dd.
	Expiration, DeliveryStart, DeliveryEnd string
}

// AddContracts adds contracts to the curves of their feeds.
func (s *Server) AddContracts(contracts ...Contract) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.data().contracts = append(s.data().contracts, contracts...)
}

func (m *market) contractsOf(f *feed) []Contract {
	return slices.DeleteFunc(slices.Clone(m.contracts), func(c Contract) bool { return !strings.EqualFold(c.Feed, f.Name) })
}

func (s *Server) getContractRoots(_ call, f *feed) response {
	var roots []string
	for _, c := range s.data().contractsOf(f) {
		roots = append(roots, c.Root)
	}
	slices.Sort(roots)
	return s.document("result", object{{"root", texts(slices.Compact(roots))}})
}

func (s *Server) getCurve(c call, f *feed) response {
	p := c.params()
	p.require("root", "cols", "date")
	root, columns := p.text("root"), p.columns(f)
	date := moment{p.date("date", c.now), true}
	deliveryType := p.choice("deliveryType", "Month", "Quarter", "Season", "Year")
	if p.err != nil {
		return badRequest(p.err)
	}
	keyFilter, err := regexp.Compile("^(?:" + p.text("keyFilter") + ")")
	if err != nil {
		return badRequest(fmt.Errorf("keyFilter: %w", err))
	}

	var entries array
	// The service does not sort by expiry, so neither does the mock.
	for _, contract := range slices.Backward(s.data().contractsOf(f)) {
		if !strings.EqualFold(contract.Root, root) || !keyFilter.MatchString(contract.Key) ||
			(deliveryType != "" && contract.DeliveryType != deliveryType) {
			continue
		}
		for _, column := range columns {
			for _, price := range s.data().current(refer(f.Name, []string{contract.Key}), column, date, moment{}) {
				if price.date.compare(date) == 0 {
					entries = append(entries, contract.entry(f, column, price.value))
				}
			}
		}
	}
	return s.document("curve", entries)
}

func (c Contract) entry(f *feed, column, value string) object {
	return object{
		{"col", text(column)},
		{"value", text(value)},
		{"expirationDate", text(c.Expiration)},
		{"deliveryStartDate", text(c.DeliveryStart)},
		{"deliveryEndDate", text(c.DeliveryEnd)},
		{"keys", array{object{{f.KeyNames[0], text(c.Key)}}}},
	}
}
