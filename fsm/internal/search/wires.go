package search

import "math/bits"

// wires finds which of up to 64 links hold a message.
type wires struct {
	// links is in the order of the program's, and leaves out those that have no bits.
	links [64]int
	words []wiredWord
}

// wiredWord has the pieces of those links that lie in one word of a state.
type wiredWord struct {
	pieces runs
	// owners has the place in links for each top bit.
	owners [64]uint8
}

func newWires(l *layout) []wires {
	var all []wires
	wired := 0
	for link, pieces := range l.links {
		if len(pieces) == 0 {
			continue
		}
		if wired%64 == 0 {
			all = append(all, wires{words: make([]wiredWord, l.words())})
		}
		ws := &all[wired/64]
		ws.links[wired%64] = link
		for _, piece := range pieces {
			mask, w := piece.bits(), &ws.words[piece.word]
			w.pieces.add(mask)
			w.owners[bits.Len64(mask)-1] = uint8(wired % 64)
		}
		wired++
	}
	return all
}

// holding returns a set of places in links.
func (ws *wires) holding(s packed) (set uint64) {
	for i := range ws.words {
		w := &ws.words[i]
		for used := w.pieces.nonzero(s[i]); used != 0; used &= used - 1 {
			set |= 1 << (w.owners[bits.TrailingZeros64(used)&63] & 63)
		}
	}
	return set
}
