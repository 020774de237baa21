package mockserver

import (
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
)

func (s *Server) getList(c call, l *list) response {
	p := c.params()
	withMappings, withPubCols := p.boolean("withMappings", false), p.boolean("withPubCols", false)
	if p.err != nil {
		return badRequest(p.err)
	}

	rows := s.identified(l, l.visibleRows(c.now))
	if s.vary.Respell {
		rand.New(rand.NewPCG(uint64(l.revision), uint64(len(rows)))).
			Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	}
	served := make(array, len(rows))
	for i, r := range rows {
		served[i] = s.rowObject(*r)
	}

	conf := l.visibleConfig(c.now)
	doc := append(conf.members(&s.vary), member{"name", text(l.name)}, member{"rows", served})
	if withMappings {
		doc = append(doc, member{"mappings", texts(conf.mappings)})
	}
	if withPubCols {
		doc = append(doc, member{"pubCols", texts(conf.pubCols)})
	}
	return s.document("list", doc)
}

func (s *Server) rowObject(r storedRow) object {
	if f := s.feed(r.Feed); f != nil {
		if s.vary.Respell {
			r = respell(r, f)
		}
		if r.keyNames == nil {
			r.keyNames = f.KeyNames
		}
	}

	o := make(object, 0, 7).
		with("columns", r.Columns).
		with("companyMdColumns", r.CompanyMdColumns).
		with("feedName", r.Feed).
		with("identity", r.Identity)
	// A planted row may have values that no key name fits.
	if s.vary.Keys == KeysMap && len(r.Keys) > 0 && len(r.Keys) == len(r.keyNames) {
		keys := make(object, len(r.Keys))
		for i, value := range r.Keys {
			keys[i] = member{r.keyNames[i], text(value)}
		}
		o = append(o, member{"keysMap", keys})
	} else {
		o = o.with("keys", strings.Join(r.Keys, s.keySeparator()))
	}
	return o.with("pattern", r.Pattern).with("tsid", r.TSID).with("type", r.Type)
}

func (s *Server) keySeparator() string {
	if s.vary.Keys == KeysSemicolon {
		return ";"
	}
	return ","
}

func respell(r storedRow, f *feed) storedRow {
	r.Feed, r.keyNames = f.Name, f.KeyNames
	r.Keys, _ = f.key(r.Keys)
	columns := splitNames(r.Columns)
	for i, name := range columns {
		if known, err := f.column(name); err == nil {
			columns[i] = known
		}
	}
	slices.Reverse(columns)
	r.Columns = strings.Join(columns, ", ")
	return r
}

func (s *Server) missingList(name string) response {
	switch s.vary.Missing {
	case MissingTomcatPage:
		return tomcatPage(http.StatusNotFound)
	case Missing204:
		return respond(http.StatusNoContent, "", nil)
	case MissingNull:
		return respond(http.StatusOK, mediaJSON, []byte("null"))
	case Missing400:
		return failure(http.StatusBadRequest, "List "+name+" was not found")
	case Missing500:
		return failure(http.StatusInternalServerError, "List "+name+" does not exist")
	default:
		return failure(http.StatusNotFound, "List "+name+" was not found")
	}
}
