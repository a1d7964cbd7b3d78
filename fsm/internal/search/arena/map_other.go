//go:build !linux

package arena

import "errors"

const (
	canMap = false
	// Growing copies an array, and the collector frees the old one late.
	usablePercent = 30
)

func remap([]byte, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmap([]byte) {}
