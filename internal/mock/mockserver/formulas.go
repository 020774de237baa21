package mockserver

import (
	"net/http"
	"strings"
)

// SetFormula registers the CSV with which a script is answered. No JavaScript
// is run: any other script gets an empty 200, as a failed formula may. Scripts
// match whatever their spacing and line endings.
func (s *Server) SetFormula(script, csv string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.formulas[scriptID(script)] = csv
}

func scriptID(script string) string {
	return strings.Join(strings.Fields(script), " ")
}

func (s *Server) runFormula(c call) response {
	csv := []byte(s.formulas[scriptID(string(c.Body))])
	if s.vary.LaterAnswers {
		return respond(http.StatusOK, "", csv)
	}
	if err := c.expect(mediaText); err != nil {
		return badRequest(err)
	}
	return respond(http.StatusOK, mediaCSV, csv)
}
