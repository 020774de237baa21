package mockserver

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"net/http"
	"strconv"
)

const (
	mediaJSON  = "application/json"
	mediaXML   = "application/xml"
	mediaText  = "text/plain"
	mediaCSV   = "text/csv"
	mediaHTML  = "text/html;charset=utf-8"
	mediaBytes = "application/octet-stream"
)

// response is an answer before it goes to a socket or to the in-memory transport.
type response struct {
	status int
	header http.Header
	body   io.Reader
	length int64
}

func respond(status int, contentType string, body []byte) response {
	resp := response{status: status, header: http.Header{}, body: bytes.NewReader(body), length: int64(len(body))}
	if contentType != "" {
		resp.header.Set("Content-Type", contentType)
	}
	return resp
}

func (r response) withHeader(name, value string) response {
	r.header.Set(name, value)
	return r
}

func (r response) headers() http.Header {
	return r.withHeader("Content-Length", strconv.FormatInt(r.length, 10)).header
}

// done is the answer to every write: 200 and no body.
func done() response {
	return respond(http.StatusOK, "", nil)
}

// failure is an error as the API words it: XML with flat text children.
func failure(status int, message string) response {
	return respond(status, mediaXML, fmt.Appendf(nil,
		`<?xml version="1.0" encoding="UTF-8"?><error><status>%d</status><message>%s</message></error>`,
		status, html.EscapeString(message)))
}

func badRequest(err error) response {
	return failure(http.StatusBadRequest, err.Error())
}

// tomcatPage is an error from the servlet container, which knows nothing of the API.
func tomcatPage(status int) response {
	return respond(status, mediaHTML, fmt.Appendf(nil,
		`<html><head><title>Apache Tomcat - Error report</title><style>h1 {color:white}</style></head>`+
			`<body><h1>HTTP Status %d - %s</h1><hr/><h3>Apache Tomcat</h3></body></html>`,
		status, http.StatusText(status)))
}
