//go:build !amd64 || purego

package search

import "sync/atomic"

// prefetch reads the words at the given indexes, so that their cache misses overlap.
func prefetch(words []uint64, indexes []int) {
	for _, i := range indexes {
		atomic.LoadUint64(&words[i])
	}
}
