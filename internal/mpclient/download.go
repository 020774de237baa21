package mpclient

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/text/atomicfile"
)

// Digest identifies the bytes of an answer.
type Digest struct {
	SHA256 string
	Size   int64
}

// DigestOf returns the digest of bytes held in memory.
func DigestOf(body []byte) Digest {
	sum := sha256.Sum256(body)
	return Digest{SHA256: hex.EncodeToString(sum[:]), Size: int64(len(body))}
}

// ErrNotSaved is a failure of the local disk, not of the server.
var ErrNotSaved = errors.New("the answer could not be saved")

func notSaved(path string, err error) error {
	return fmt.Errorf("%w as %q: %w", ErrNotSaved, path, err)
}

// save streams an answer to path, which it replaces only once all of it has
// come. A file that is there keeps its permissions. transfer may refuse the answer.
func (c *Client) save(ctx context.Context, r transport.Request, path string, transfer func(io.Writer, *bufio.Reader) error) (Digest, error) {
	file, err := atomicfile.NewDraft(path)
	if err != nil {
		return Digest{}, notSaved(path, err)
	}
	defer file.Discard()

	hash := sha256.New()
	err = c.transport.Stream(ctx, r, func(a transport.Answer) error {
		hash.Reset()
		if err := file.Truncate(0); err != nil {
			return err
		}
		return transfer(io.MultiWriter(io.NewOffsetWriter(file, 0), hash), bufio.NewReaderSize(a, 64<<10))
	})
	if _, served := errors.AsType[*Error](err); served || IsCancelled(err) {
		return Digest{}, err
	}
	var size int64
	if err == nil {
		size, err = commit(file)
	}
	if err != nil {
		return Digest{}, notSaved(path, err)
	}
	return Digest{SHA256: hex.EncodeToString(hash.Sum(nil)), Size: size}, nil
}

func commit(file *atomicfile.Draft) (size int64, err error) {
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	return info.Size(), file.Commit()
}

// saveText saves a text as it is served, or an empty file if there is no data.
func (c *Client) saveText(ctx context.Context, r transport.Request, path string, check vet) (Digest, error) {
	return c.save(ctx, r, path, func(w io.Writer, body *bufio.Reader) error {
		head, err := body.Peek(transport.SniffLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if empty, err := check(head); empty || err != nil {
			return err
		}
		_, err = io.Copy(w, body)
		return err
	})
}
