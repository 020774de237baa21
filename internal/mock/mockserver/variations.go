package mockserver

import "time"

// Variations chooses among the behaviours that the API guide leaves open. The
// zero value is the plainest server that the guide allows.
type Variations struct {
	// Missing is the answer for a list that does not exist.
	Missing MissingStyle

	// LooseJSON serves an array of one as its bare element, and leaves the
	// quotes off "true", "false" and digits that are a valid JSON number.
	LooseJSON bool
	// Empty is how an empty array is served.
	Empty EmptyStyle
	// RootKey puts each document under one key.
	RootKey bool

	// Respell shuffles rows, spells feeds, keys and columns as the feed does,
	// and reorders and spaces columns. Without it rows are served as posted.
	Respell bool
	// Keys is how a row gives several key values.
	Keys KeyStyle

	// SecondRow is what becomes of a row for a series that the list has.
	SecondRow SecondRowStyle
	// SplitColumns stores a row of several columns as one row for each.
	SplitColumns bool
	// SharedIdentity gives the rows of a series one identity, so that one
	// DELETE removes them all. Without it even an exact duplicate has its own.
	SharedIdentity bool
	// Identities says whether a row keeps its identity.
	Identities IdentityStyle

	// UpdateList, DeleteList and DeleteRow say whether the routes that the
	// guide does not document work.
	UpdateList, DeleteList, DeleteRow RouteStyle
	// PutReplaces makes PUT drop the rows, mappings and settings that the
	// request leaves out.
	PutReplaces bool
	// DropBadRows skips a bad row and answers 200. Without it one bad row
	// rejects its batch.
	DropBadRows bool

	// FirstPage is the number of the first page of keys.
	FirstPage int
	// PageCap, if positive, silently caps the size of a page of keys.
	PageCap int
	// LaterKeysShape serves keys as an array with a totalRecords entry.
	LaterKeysShape bool

	// OmitSettings holds the wire names of settings that a list's answer lacks.
	OmitSettings []string
	// DelimiterNames serves a list's delimiter as a name, such as "tab".
	DelimiterNames bool

	// LoseConcurrentWrites holds each write to a list for a few milliseconds,
	// and silently loses it if another write lands meanwhile.
	LoseConcurrentWrites bool
	// Lag is how long a write to a list, its creation and deletion included,
	// takes to show in reads. Writes act on the true state.
	Lag time.Duration

	// AuditEndExclusive leaves the day of endTime out of the audit log's answer.
	AuditEndExclusive bool
	// UnquotedContent quotes no cell of a list's content, whatever it holds.
	UnquotedContent bool
	// PatternsMatchPart lets a pattern match anywhere in a key, and
	// PatternsIgnoreCase in any letter case.
	PatternsMatchPart, PatternsIgnoreCase bool

	// Denied400 answers wrong credentials with 400, as the guide says it may.
	Denied400 bool
	// LaterAnswers plays what public clients expect of later servers: a lone key
	// is named in a series' header, "Accept: */*" gives CSV, and neither a formula
	// nor its answer has a Content-Type.
	LaterAnswers bool

	// LongestKeyList, if positive, refuses a request for time series with a longer
	// comma list. KeyListCap silently leaves out the keys after that many.
	LongestKeyList, KeyListCap int
	// ReverseKeyLists answers a comma list from its last key to its first.
	ReverseKeyLists bool
	// RefusedKeys holds key values for which a request for time series is refused,
	// and RefuseUnknownKeys adds those that the feed lacks.
	RefusedKeys       []string
	RefuseUnknownKeys bool
	// LoneKey says whether the header of one series names its key.
	LoneKey LoneKeyStyle
	// NoData is the answer for time series without a line.
	NoData NoDataStyle
	// NoInsertTimes ignores the parameter insertTimes of time series.
	NoInsertTimes bool

	// GatewayResets, if positive, has a Gateway pass on every such write, and
	// then reset its stream in place of the answer.
	GatewayResets int
	// GatewaySilence, if positive, has each connection to a Gateway fall silent
	// for good after that many requests.
	GatewaySilence int

	// DocumentedOnly serves only the routes whose answers the guide describes:
	// no PUT, no DELETE, no user's feeds, feed definitions or contract roots.
	DocumentedOnly bool
	// StrictKeys makes a row for a key that its feed lacks a bad row.
	StrictKeys bool
	// DropCompanyColumns ignores the companyMdColumns of a posted row.
	DropCompanyColumns bool
	// DeleteRowWipes makes the deletion of one row remove every row of the list.
	DeleteRowWipes bool
	// DeleteRowTakesFeed makes it remove every row of that row's feed.
	DeleteRowTakesFeed bool
	// LockedKeys holds keys, joined by ";", and patterns whose rows cannot be
	// deleted: the answer is 403.
	LockedKeys []string
}

func (v *Variations) namesLoneKey(key []string) bool {
	return v.LoneKey == LoneKeyNamed || v.LoneKey == LoneKeyByValues && (len(key) > 1 || v.LaterAnswers)
}

// LoneKeyStyle is a way to head the columns of one key.
type LoneKeyStyle int

// The ways to head a lone key's columns.
const (
	LoneKeyByValues LoneKeyStyle = iota // named if it has several values, as in the guide
	LoneKeyNamed                        // Rate(USD)
	LoneKeyUnnamed                      // Rate
)

// NoDataStyle is an answer for time series without a line.
type NoDataStyle int

// The answers for no data.
const (
	NoDataByFormat NoDataStyle = iota // an empty body for CSV, and {} for JSON
	NoDataObject                      // {}
	NoDataEmpty                       // an empty body
)

// MissingStyle is an answer for a list that does not exist.
type MissingStyle int

// The answers for a missing list.
const (
	Missing404        MissingStyle = iota // 404 with an error document
	MissingTomcatPage                     // 404 with an HTML page
	Missing204                            // 204
	MissingNull                           // 200 with null
	Missing400                            // 400 that says the list was not found
	Missing500                            // 500 that says the list does not exist
)

// EmptyStyle is a way to serve an empty array.
type EmptyStyle int

// The ways to serve an empty array.
const (
	EmptyArray  EmptyStyle = iota // []
	EmptyAbsent                   // left out, or {} where it is the whole document
	EmptyNull                     // null
	EmptyString                   // ""
)

// KeyStyle is a way to serve the key values of a row.
type KeyStyle int

// The ways to serve key values. Neither separator is escaped within a value.
const (
	KeysComma     KeyStyle = iota // "keys": "HB_NORTH,HU"
	KeysSemicolon                 // "keys": "HB_NORTH;HU"
	KeysMap                       // "keysMap", by key name
)

// SecondRowStyle is what becomes of a row for a series that the list has.
type SecondRowStyle int

// The fates of a second row.
const (
	Append  SecondRowStyle = iota // both rows stay
	Replace                       // it takes the place of the series' rows
	Merge                         // its columns join the first row, which keeps its identity
)

// IdentityStyle is how long a row keeps its identity.
type IdentityStyle int

// The kinds of identity.
const (
	IdentitiesStable    IdentityStyle = iota // for as long as the row lives
	IdentitiesPositions                      // its place in the list, from 1
	IdentitiesRenewed                        // until the next write to the list
)

// RouteStyle is how a route that the guide does not document behaves.
type RouteStyle int

// The behaviours of an undocumented route.
const (
	RouteWorks RouteStyle = iota
	Route404
	Route405
	Route501
	RouteIgnored // 200, and nothing happens
)
