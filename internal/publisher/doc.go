// Package publisher brings publisher lists to a wanted state without losing a row.
package publisher
