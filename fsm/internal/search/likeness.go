package search

import (
	"encoding/binary"
	"slices"
)

// likeness groups the parts of a node that an action reads and never writes, by what it reads of them.
// A row of an environment may look at every node, and would otherwise have a line for each combination of parts.
type likeness struct {
	node int
	// mask marks, in a part, the variables that are read.
	mask packed
	// first has, for each part, the first that is like it.
	first   []uint32
	byValue map[string]uint32
}

// likenesses returns one for each large node that has some of the slots and none of those written.
func likenesses(l *layout, slots, written bitset) []likeness {
	mask := make(packed, l.openWords)
	for slot := range slots.all() {
		if l.owner(slot) >= 0 {
			l.places[slot].cover(mask)
		}
	}
	for slot := range written.all() {
		if node := l.owner(slot); node >= 0 {
			clear(l.spans[node].of(mask))
		}
	}
	var ls []likeness
	for node, s := range l.spans {
		if slices.ContainsFunc(s.of(mask), func(word uint64) bool { return word != 0 }) {
			ls = append(ls, likeness{node: node, mask: s.of(mask), byValue: map[string]uint32{}})
		}
	}
	return ls
}

// update takes in the parts that have become known.
func (k *likeness) update(ps *parts) {
	key := make([]byte, 0, 64)
	for id := uint32(len(k.first)); int(id) < ps.known[k.node].count; id++ {
		key = key[:0]
		for i, word := range ps.get(k.node, id) {
			key = binary.LittleEndian.AppendUint64(key, word&k.mask[i])
		}
		first, ok := k.byValue[string(key)]
		if !ok {
			first, k.byValue[string(key)] = id, id
		}
		k.first = append(k.first, first)
	}
}

// apply puts the first part that is like it in the place of the one that a masked state has.
func (k *likeness) apply(l *layout, key packed) {
	id := l.parts[k.node].get(key)
	l.parts[k.node].flip(key, id^k.first[id])
}
