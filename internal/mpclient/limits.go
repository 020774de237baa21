package mpclient

import (
	"fmt"
	"strconv"
	"time"
)

// Defaults for the limits in Config.
const (
	DefaultMaxRetries        = 4
	DefaultRequestTimeout    = 2 * time.Minute
	DefaultRequestsPerSecond = 50
)

// Bounds on the limits in Config.
const (
	MostRetries = 100
	LowestRate  = 0.01
	HighestRate = 1_000_000
)

// ParseRetries reads a Config.MaxRetries.
func ParseRetries(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > MostRetries {
		return 0, fmt.Errorf("%q is not a number of retries: write a whole number from 0 to %d", text, MostRetries)
	}
	return n, nil
}

// ParseTimeout reads a Config.RequestTimeout.
func ParseTimeout(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, fmt.Errorf(`%q is not a positive duration: write a number with a unit, such as "90s" or "5m"`, text)
	}
	return d, nil
}

// ParseRate reads a Config.RequestsPerSecond.
func ParseRate(text string) (float64, error) {
	rate, err := strconv.ParseFloat(text, 64)
	if err == nil && rate >= LowestRate && rate <= HighestRate {
		return rate, nil
	}
	return 0, fmt.Errorf("%q is not a valid number of requests per second: write a number from %v to %v", text, LowestRate, HighestRate)
}
