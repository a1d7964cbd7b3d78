//go:build !purego

package search

// prefetch asks the processor to fetch the words at the given indexes, which it does not check.
//
//go:noescape
func prefetch(words []uint64, indexes []int)
