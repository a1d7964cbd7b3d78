//go:build !linux || race

package arena

import "errors"

const (
	// The race detector cannot see into mapped memory, so it gets this file too.
	canMap = false
	// Growing copies an array, and the collector frees the old one late.
	usablePercent = 30
)

func remap([]byte, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmap([]byte) {}
