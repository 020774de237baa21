package mockserver

import (
	"io"
	"net/http"
	"strings"
)

// FillerLine is what the content of a list repeats after SetContentSize.
const FillerLine = "insert,ECB_EuroFxRef,AUD,Rate,2014-05-05,1.4975,filler,filler,x\n"

// SetContentSize makes the content of a list, and of its later tickets, exactly
// size bytes of FillerLine, which are streamed and never held in memory. A size
// of 0 brings the true content back. The list must exist.
func (s *Server) SetContentSize(listName string, size int64) {
	s.edit(listName, func(l *list) { l.contentSize = size })
}

// output is the result of a run of a list.
type output struct {
	contentType string
	data        []byte
	fillerSize  int64
}

func (o output) response() response {
	if o.fillerSize <= 0 {
		return respond(http.StatusOK, o.contentType, o.data)
	}
	resp := respond(http.StatusOK, mediaCSV, nil)
	// A block of many lines fills a whole buffer in one read.
	resp.body = io.LimitReader(&cycle{block: strings.Repeat(FillerLine, 1024)}, o.fillerSize)
	resp.length = o.fillerSize
	return resp
}

// cycle reads a block over and over.
type cycle struct {
	block  string
	offset int
}

func (c *cycle) Read(p []byte) (int, error) {
	n := copy(p, c.block[c.offset:])
	c.offset = (c.offset + n) % len(c.block)
	return n, nil
}
