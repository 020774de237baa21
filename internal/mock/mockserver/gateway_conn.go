package mockserver

import (
	"crypto/tls"
	"encoding/binary"
	"net"
	"sync/atomic"
)

// The layout of HTTP/2 frames, from RFC 9113.
const (
	frameHeaderSize = 9
	frameReset      = 0x3
	protocolError   = 0x1
	internalError   = 0x2
)

type gatewayListener struct {
	net.Listener
	config *tls.Config
}

func (l gatewayListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	secure := tls.Server(conn, l.config)
	return &gatewayConn{Conn: secure, state: secure.ConnectionState}, nil
}

// gatewayConn is the plain side of a TLS connection. It does what a handler
// cannot: fall silent, and choose the code with which a stream is reset.
type gatewayConn struct {
	net.Conn
	state    func() tls.ConnectionState
	requests atomic.Int64
	silent   atomic.Bool
	// unsent is the start of a frame whose end has not been written yet.
	unsent []byte
}

func (c *gatewayConn) Write(p []byte) (int, error) {
	if c.silent.Load() {
		return len(p), nil
	}
	if c.state().NegotiatedProtocol != "h2" {
		return c.Conn.Write(p)
	}
	c.unsent = append(c.unsent, p...)
	whole := recodeResets(c.unsent)
	_, err := c.Conn.Write(c.unsent[:whole])
	c.unsent = append(c.unsent[:0], c.unsent[whole:]...)
	return len(p), err
}

// recodeResets turns the reset of an aborted handler into a PROTOCOL_ERROR, after
// which Go's client repeats a request by itself. It returns the length of the
// whole frames.
func recodeResets(frames []byte) (whole int) {
	for {
		frame := frames[whole:]
		if len(frame) < frameHeaderSize {
			return whole
		}
		size := frameHeaderSize + int(binary.BigEndian.Uint32(frame)>>8)
		if len(frame) < size {
			return whole
		}
		if code := frame[frameHeaderSize:size]; frame[3] == frameReset && binary.BigEndian.Uint32(code) == internalError {
			binary.BigEndian.PutUint32(code, protocolError)
		}
		whole += size
	}
}
