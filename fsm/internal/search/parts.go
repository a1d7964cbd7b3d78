package search

import (
	"encoding/binary"
	"sync"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// parts stores once each set of values that the variables of a large node take: its part of a state.
// Each node numbers its own; 0 is that of the start. The numbers depend on which
// worker came first, so nothing but equality may be read from them.
type parts struct {
	layout *layout
	mirror *mirror
	// known is byNode as it was when the batch began. Workers read it without the lock.
	known []partList

	mu     sync.Mutex
	byNode []partList
	bytes  int64
}

type partList struct {
	// words has size words for each part, as they lie in an open state.
	words       []uint64
	size, count int
	numbers     map[string]uint32
	// images has the number of each part's twin at the partner node, if there is a mirror.
	images []uint32
}

func newParts(l *layout, m *mirror) *parts {
	ps := &parts{layout: l, mirror: m, known: make([]partList, len(l.spans)), byNode: make([]partList, len(l.spans))}
	for node, s := range l.spans {
		if size := s.to - s.from; size > 0 {
			ps.byNode[node] = partList{make([]uint64, size), size, 1, map[string]uint32{string(make([]byte, 8*size)): 0}, []uint32{0}}
		}
	}
	return ps
}

// publish brings known up to date. No worker may be running.
func (ps *parts) publish() { copy(ps.known, ps.byNode) }

// count is how many parts a node has. No worker may be running.
func (ps *parts) count(node int) int { return ps.byNode[node].count }

// get returns a part that is known.
func (ps *parts) get(node int, id uint32) packed {
	list := &ps.known[node]
	return list.words[int(id)*list.size:][:list.size]
}

// image returns the number of a part's twin.
func (ps *parts) image(node int, id uint32) uint32 {
	if known := ps.known[node].images; int(id) < len(known) {
		return known[id]
	}
	ps.mu.Lock()
	defer ps.mu.Unlock()
	return ps.byNode[node].images[id]
}

// number returns that of a node's part of an open state.
func (ps *parts) number(node int, open packed) uint32 {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	return ps.find(node, open)
}

func (ps *parts) find(node int, open packed) uint32 {
	list, words, key := &ps.byNode[node], ps.layout.spans[node].of(open), make([]byte, 0, 64)
	for _, word := range words {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	id, ok := list.numbers[string(key)]
	if ok {
		return id
	}
	id = uint32(list.count)
	list.count++
	list.numbers[string(key)], list.words = id, append(list.words, words...)
	ps.bytes += int64(96 + 4*len(key))
	if ps.mirror != nil {
		list.images = append(list.images, 0)
		image := ps.find(ps.mirror.nodes[node], ps.reflect(node, open))
		list.images[id] = image
	}
	return id
}

// reflect returns an open state in which the partner of a node has the twin of its part.
func (ps *parts) reflect(node int, open packed) packed {
	l, m, image := ps.layout, ps.mirror, make(packed, len(open))
	for v := range l.p.Vars {
		if l.owner(v) == node {
			partner, value := m.vars[v], ir.Value(l.places[v].get(open))^l.start[v]
			l.places[partner].flip(image, uint64(m.value(l.p.Vars[v].Domain, value)^l.start[partner]))
		}
	}
	return image
}
