package mockserver

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// plainVariations are those without a value.
var plainVariations = map[string]func(*Variations){
	"missing-tomcat-page":    func(v *Variations) { v.Missing = MissingTomcatPage },
	"missing-204":            func(v *Variations) { v.Missing = Missing204 },
	"missing-null":           func(v *Variations) { v.Missing = MissingNull },
	"missing-400":            func(v *Variations) { v.Missing = Missing400 },
	"missing-500":            func(v *Variations) { v.Missing = Missing500 },
	"loose-json":             func(v *Variations) { v.LooseJSON = true },
	"empty-absent":           func(v *Variations) { v.Empty = EmptyAbsent },
	"empty-null":             func(v *Variations) { v.Empty = EmptyNull },
	"empty-string":           func(v *Variations) { v.Empty = EmptyString },
	"root-key":               func(v *Variations) { v.RootKey = true },
	"respell":                func(v *Variations) { v.Respell = true },
	"keys-semicolon":         func(v *Variations) { v.Keys = KeysSemicolon },
	"keys-map":               func(v *Variations) { v.Keys = KeysMap },
	"replace-rows":           func(v *Variations) { v.SecondRow = Replace },
	"merge-rows":             func(v *Variations) { v.SecondRow = Merge },
	"split-columns":          func(v *Variations) { v.SplitColumns = true },
	"shared-identity":        func(v *Variations) { v.SharedIdentity = true },
	"identity-positions":     func(v *Variations) { v.Identities = IdentitiesPositions },
	"identity-renewed":       func(v *Variations) { v.Identities = IdentitiesRenewed },
	"delete-row-takes-feed":  func(v *Variations) { v.DeleteRowTakesFeed = true },
	"put-replaces":           func(v *Variations) { v.PutReplaces = true },
	"drop-bad-rows":          func(v *Variations) { v.DropBadRows = true },
	"pages-from-one":         func(v *Variations) { v.FirstPage = 1 },
	"later-keys-shape":       func(v *Variations) { v.LaterKeysShape = true },
	"delimiter-names":        func(v *Variations) { v.DelimiterNames = true },
	"lose-concurrent-writes": func(v *Variations) { v.LoseConcurrentWrites = true },
	"audit-end-exclusive":    func(v *Variations) { v.AuditEndExclusive = true },
	"unquoted-content":       func(v *Variations) { v.UnquotedContent = true },
	"patterns-match-part":    func(v *Variations) { v.PatternsMatchPart = true },
	"patterns-ignore-case":   func(v *Variations) { v.PatternsIgnoreCase = true },
	"denied-400":             func(v *Variations) { v.Denied400 = true },
	"later-answers":          func(v *Variations) { v.LaterAnswers = true },
	"documented-only":        func(v *Variations) { v.DocumentedOnly = true },
	"strict-keys":            func(v *Variations) { v.StrictKeys = true },
	"drop-company-columns":   func(v *Variations) { v.DropCompanyColumns = true },
	"delete-row-wipes":       func(v *Variations) { v.DeleteRowWipes = true },
	"key-lists-refused":      func(v *Variations) { v.LongestKeyList = 1 },
	"key-lists-reversed":     func(v *Variations) { v.ReverseKeyLists = true },
	"unknown-keys-refused":   func(v *Variations) { v.RefuseUnknownKeys = true },
	"lone-key-named":         func(v *Variations) { v.LoneKey = LoneKeyNamed },
	"lone-key-unnamed":       func(v *Variations) { v.LoneKey = LoneKeyUnnamed },
	"no-data-object":         func(v *Variations) { v.NoData = NoDataObject },
	"no-data-empty":          func(v *Variations) { v.NoData = NoDataEmpty },
	"no-insert-times":        func(v *Variations) { v.NoInsertTimes = true },
}

var routeStyles = map[string]RouteStyle{"404": Route404, "405": Route405, "501": Route501, "ignored": RouteIgnored}

// valuedVariations are those written name=value.
var valuedVariations = map[string]struct {
	examples []string
	set      func(v *Variations, value string) error
}{
	"update-list":     {sortedKeys(routeStyles), func(v *Variations, s string) error { return setRoute(&v.UpdateList, s) }},
	"delete-list":     {sortedKeys(routeStyles), func(v *Variations, s string) error { return setRoute(&v.DeleteList, s) }},
	"delete-row":      {sortedKeys(routeStyles), func(v *Variations, s string) error { return setRoute(&v.DeleteRow, s) }},
	"locked-key":      {[]string{"AUD"}, func(v *Variations, s string) error { return addKey(&v.LockedKeys, s) }},
	"refused-key":     {[]string{"AUD"}, func(v *Variations, s string) error { return addKey(&v.RefusedKeys, s) }},
	"key-list-limit":  {[]string{"3"}, func(v *Variations, s string) error { return setCount(&v.LongestKeyList, s) }},
	"key-list-cap":    {[]string{"3"}, func(v *Variations, s string) error { return setCount(&v.KeyListCap, s) }},
	"omit-setting":    {settingNames, omitSetting},
	"page-cap":        {[]string{"7"}, func(v *Variations, s string) error { return setCount(&v.PageCap, s) }},
	"gateway-resets":  {[]string{"3"}, func(v *Variations, s string) error { return setCount(&v.GatewayResets, s) }},
	"gateway-silence": {[]string{"5"}, func(v *Variations, s string) error { return setCount(&v.GatewaySilence, s) }},
	"lag":             {[]string{"2s"}, setLag},
}

// VariationNames returns the names that ParseVariations takes, sorted. Each is
// usable as it stands; those that take a number or a key come with a sample.
func VariationNames() []string {
	names := sortedKeys(plainVariations)
	for name, v := range valuedVariations {
		for _, example := range v.examples {
			names = append(names, name+"="+example)
		}
	}
	slices.Sort(names)
	return names
}

// ParseVariations combines variations given by name, such as "merge-rows" or
// "lag=2s". Of two that contradict each other the later wins.
func ParseVariations(names ...string) (Variations, error) {
	var v Variations
	for _, name := range names {
		name = strings.TrimSpace(name)
		if set, ok := plainVariations[name]; ok {
			set(&v)
			continue
		}
		key, value, _ := strings.Cut(name, "=")
		valued, ok := valuedVariations[key]
		if !ok {
			return Variations{}, fmt.Errorf("unknown variation %q: choose from %s", name, strings.Join(VariationNames(), ", "))
		}
		if err := valued.set(&v, value); err != nil {
			return Variations{}, fmt.Errorf("variation %q: %w, as in %s=%s", name, err, key, valued.examples[0])
		}
	}
	return v, nil
}

func setRoute(route *RouteStyle, value string) error {
	style, ok := routeStyles[value]
	if !ok {
		return fmt.Errorf("give one of %s", strings.Join(sortedKeys(routeStyles), ", "))
	}
	*route = style
	return nil
}

func addKey(keys *[]string, value string) error {
	if value == "" {
		return errors.New("give a key or a pattern")
	}
	*keys = append(*keys, value)
	return nil
}

func omitSetting(v *Variations, value string) error {
	if !slices.Contains(settingNames, value) {
		return fmt.Errorf("give one of %s", strings.Join(settingNames, ", "))
	}
	v.OmitSettings = append(v.OmitSettings, value)
	return nil
}

func setCount(count *int, value string) error {
	n, err := strconv.Atoi(value)
	if err != nil || n < 1 {
		return errors.New("give a positive number")
	}
	*count = n
	return nil
}

func setLag(v *Variations, value string) error {
	d, err := time.ParseDuration(value)
	if err != nil || d < 0 {
		return errors.New("give a duration")
	}
	v.Lag = d
	return nil
}

func sortedKeys[V any](m map[string]V) []string {
	return slices.Sorted(maps.Keys(m))
}
