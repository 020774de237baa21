package mockserver

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

var errBareHeader = errors.New(`header must be a string: "true" or "false"`)

func (s *Server) createList(c call) response {
	var sent sentSettings
	if err := decodeBody(c, &sent); err != nil {
		return badRequest(err)
	}
	name := sent.Name.value
	settings, err := sent.over(defaultSettings)
	switch {
	case err != nil:
		return badRequest(err)
	case sent.Header.bare:
		return badRequest(errBareHeader)
	case strings.TrimSpace(name) == "" || strings.Contains(name, "/"):
		return badRequest(fmt.Errorf("%q cannot be the name of a list", name))
	case s.liveList(name) != nil:
		return badRequest(fmt.Errorf("a list named %s already exists", name))
	}
	s.lists[name] = append(s.lists[name], newList(name, config{Settings: settings, from: s.shows(c)}))
	s.record(s.opts.Username, EventCreateList, name, "Created the list")
	return done()
}

func (s *Server) deleteList(c call, l *list) response {
	l.end(s.shows(c))
	s.record(s.opts.Username, EventDeleteList, l.name, "Deleted the list")
	return done()
}

// sentList is the body of a PUT: a list's document in any shape that is served.
type sentList struct {
	sentSettings
	Rows     many[sentRow] `json:"rows"`
	Mappings many[scalar]  `json:"mappings"`
	PubCols  many[scalar]  `json:"pubCols"`
	Wrapped  *sentList     `json:"list"`
}

func (s *Server) updateList(c call, l *list) response {
	var sent sentList
	if err := decodeBody(c, &sent); err != nil {
		return badRequest(err)
	}
	if sent.Wrapped != nil {
		sent = *sent.Wrapped
	}
	conf, err := s.updatedConfig(l, sent)
	if err != nil {
		return badRequest(err)
	}
	s.recognise(l, sent.Rows)
	rows, err := s.acceptRows(sent.Rows, func(r sentRow) (storedRow, error) { return s.returnedRow(l, r) })
	if err != nil {
		return badRequest(err)
	}

	conf.from = s.shows(c)
	l.configs = append(l.configs, conf)
	if s.vary.PutReplaces {
		l.remove(l.liveRows(), conf.from)
	}
	rows = slices.DeleteFunc(rows, func(r storedRow) bool { return len(l.byIdentity[r.Identity]) > 0 })
	for _, r := range rows {
		if r.Identity == "" {
			s.store(l, r, conf.from)
		} else {
			s.insert(l, r, conf.from)
		}
	}
	s.record(s.opts.Username, EventUpdateList, l.name, "Changed the settings")
	return done()
}

func (s *Server) updatedConfig(l *list, sent sentList) (config, error) {
	if sent.Name.given && sent.Name.value != l.name {
		return config{}, errors.New("a list cannot be renamed")
	}
	if sent.Header.bare && !s.vary.LooseJSON {
		return config{}, errBareHeader
	}
	conf := l.liveConfig()
	if s.vary.PutReplaces {
		conf = config{Settings: defaultSettings}
	}
	if sent.Mappings != nil {
		conf.mappings = scalarValues(sent.Mappings)
	}
	if sent.PubCols != nil {
		conf.pubCols = scalarValues(sent.PubCols)
	}
	var err error
	conf.Settings, err = sent.over(conf.Settings)
	return conf, err
}

// returnedRow reads a row of a PUT. One that the list holds is known by its
// identity and not validated again, so that odd rows survive a round trip.
func (s *Server) returnedRow(l *list, sent sentRow) (storedRow, error) {
	held := l.byIdentity[sent.Identity.value]
	if len(held) == 0 {
		r, err := s.validRow(sent)
		r.Identity = sent.Identity.value
		return r, err
	}
	i := slices.IndexFunc(held, func(r *storedRow) bool { return r.TSID == sent.TSID.value })
	r := *held[max(i, 0)]
	r.Columns, r.CompanyMdColumns = sent.Columns.value, sent.CompanyMdColumns.value
	return r, nil
}

func scalarValues(scalars []scalar) []string {
	var values []string
	for _, s := range scalars {
		values = append(values, s.value)
	}
	return values
}
