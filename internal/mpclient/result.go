package mpclient

import (
	"fmt"
)

// The limits of a result that is held in memory rather than saved to a file.
const (
	// MaxResultSize is what Terraform takes from a provider in one message.
	MaxResultSize = 256 << 20
	// MaxResultValues keeps memory in bounds where values are short: each costs
	// a few hundred bytes on its way to Terraform.
	MaxResultValues = 2_000_000

	// resultReserve is left for the inputs, which share the message.
	resultReserve = 1 << 20
	// valueOverhead is the most that the message spends on a value beside its text.
	valueOverhead = 5
)

// resultTooLarge is a kind of ErrTooLarge that names the limit passed.
type resultTooLarge string

func (e resultTooLarge) Error() string      { return string(e) }
func (resultTooLarge) Is(target error) bool { return target == ErrTooLarge }

var (
	errResultSize   = resultTooLarge(fmt.Sprintf("the result is over the %d MiB that Terraform takes in one message, counting every attribute that it fills", MaxResultSize>>20))
	errResultValues = resultTooLarge(fmt.Sprintf("the result is over the limit of %d million values for Terraform's state", MaxResultValues/1_000_000))
)

// Tally counts a result as it is built, so that one past the limits is refused
// before it has used the memory. The zero value has counted nothing.
type Tally struct{ size, values int }

// Add counts values whose texts have the given size together. Its error is an
// ErrTooLarge.
func (t *Tally) Add(values, size int) error {
	t.values += values
	t.size += size + values*valueOverhead
	switch {
	case t.size > MaxResultSize-resultReserve:
		return errResultSize
	case t.values > MaxResultValues:
		return errResultValues
	}
	return nil
}

func (t *Tally) addTexts(texts []string) error {
	size := 0
	for _, text := range texts {
		size += len(text)
	}
	return t.Add(len(texts), size)
}

func (t *Tally) addRecord(record map[string]string) error {
	size := 0
	for name, text := range record {
		size += len(name) + valueOverhead + len(text)
	}
	return t.Add(1+len(record), size)
}
