// Package tshark runs tshark on a capture and reads its JSON one frame at a time.
package tshark

import (
	"slices"
	"strconv"
	"strings"
)

// Tree is an item of a frame's dissection: a protocol, a field or a heading.
// Its methods accept nil, the tree that was not found.
type Tree struct {
	Key, Value string
	Kids       []Tree
}

// Find returns the first item at or under t that has one of the keys.
func (t *Tree) Find(keys ...string) *Tree {
	if t == nil || slices.Contains(keys, t.Key) {
		return t
	}
	for i := range t.Kids {
		if found := t.Kids[i].Find(keys...); found != nil {
			return found
		}
	}
	return nil
}

// Each visits the outermost items at or under t that have the key.
func (t *Tree) Each(key string, visit func(*Tree)) {
	switch {
	case t == nil:
	case t.Key == key:
		visit(t)
	default:
		for i := range t.Kids {
			t.Kids[i].Each(key, visit)
		}
	}
}

// Has reports whether [Tree.Find] finds an item.
func (t *Tree) Has(keys ...string) bool { return t.Find(keys...) != nil }

// Text returns the value of what [Tree.Find] finds, or "".
func (t *Tree) Text(keys ...string) string {
	if found := t.Find(keys...); found != nil {
		return found.Value
	}
	return ""
}

// Number returns [Tree.Text] as a number, or -1. A flag is 0 or 1.
func (t *Tree) Number(keys ...string) int64 {
	s := t.Text(keys...)
	if n := slices.Index([]string{"False", "True"}, s); n >= 0 {
		return int64(n)
	}
	base := 10
	if digits, hex := strings.CutPrefix(s, "0x"); hex {
		s, base = digits, 16
	}
	n, err := strconv.ParseUint(s, base, 32)
	if err != nil {
		return -1
	}
	return int64(n)
}
