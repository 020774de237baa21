package mockserver

import "time"

// Version is a list's true rows after one write.
type Version struct {
	// By is the User-Agent of the request, or Colleague.
	By   string
	Rows []Row
	// Shows is the time from which reads show the write.
	Shows time.Time
}

// Versions returns the history of a list from its nth write on, oldest first. It
// needs Options.KeepVersions. A list that was deleted has no rows.
func (s *Server) Versions(name string, n int) []Version {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.versions[name][n:len(s.versions[name]):len(s.versions[name])]
}

// ShownRows returns the rows that a read would show now, or false if it would
// show no list.
func (s *Server) ShownRows(name string) ([]Row, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := time.Now()
	l := s.visibleList(name, now)
	if l == nil {
		return nil, false
	}
	return s.exported(l, l.visibleRows(now)), true
}

func (s *Server) exported(l *list, stored []*storedRow) (rows []Row) {
	for _, r := range s.identified(l, stored) {
		rows = append(rows, r.clone())
	}
	return rows
}

// written follows each write to a list.
func (s *Server) written(l *list, by string, shows time.Time) {
	l.generation++
	if !s.opts.KeepVersions {
		return
	}
	version := Version{By: by, Shows: shows}
	if s.liveList(l.name) == l {
		version.Rows = s.exported(l, l.liveRows())
	}
	s.versions[l.name] = append(s.versions[l.name], version)
}
