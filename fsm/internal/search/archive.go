package search

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

// archive holds expanded states exactly, in less room. Few successors repeat one, so few are read again.
//
// A block has the width of its states in words, then each state as its difference from the one
// before: for each word, a byte that marks the bytes that differ, and those.
type archive struct {
	data   arena.Array[uint8]
	blocks arena.Array[uint64] // where each starts
	size   int
}

const blockStates = 8

// encoded is a run of blocks on its way to the archive.
type encoded struct {
	data   []uint8
	starts []int
}

func (e *encoded) encode(states []uint64, words int) {
	e.data, e.starts = e.data[:0], e.starts[:0]
	for ; len(states) > 0; states = states[blockStates*words:] {
		e.starts = append(e.starts, len(e.data))
		e.data = binary.AppendUvarint(e.data, uint64(words))
		n := len(e.data)
		data := slices.Grow(e.data, 9*blockStates*words+16)
		for i, word := range states[:blockStates*words] {
			if i >= words {
				word ^= states[i-words]
			}
			n += encodeWord((*[16]uint8)(data[n:n+16]), word)
		}
		e.data = data[:n]
	}
}

// encodeWord writes more than it uses, to save branches that cannot be predicted.
func encodeWord(to *[16]uint8, word uint64) (size int) {
	const low, high = 0x7f7f7f7f7f7f7f7f, 0x8080808080808080
	differs := (word&low + low | word) & high >> 7 // 1 in each byte that is not zero
	before := differs * 0x0101010101010101         // in each byte, how many there are up to it
	to[1] = uint8(word)
	to[1+before&7] = uint8(word >> 8)
	to[1+before>>8&7] = uint8(word >> 16)
	to[1+before>>16&7] = uint8(word >> 24)
	to[1+before>>24&7] = uint8(word >> 32)
	to[1+before>>32&7] = uint8(word >> 40)
	to[1+before>>40&7] = uint8(word >> 48)
	to[1+before>>48&7] = uint8(word >> 56)
	to[0] = uint8(differs * 0x0102040810204080 >> 56)
	return 1 + int(before>>56)
}

// add appends blocks, of which the first is to have the given number.
func (a *archive) add(b *arena.Budget, first int, e *encoded) error {
	if err := a.data.Grow(b, a.size+len(e.data)); err != nil {
		return err
	}
	if err := a.blocks.Grow(b, first+len(e.starts)); err != nil {
		return err
	}
	for i, start := range e.starts {
		a.blocks.All[first+i] = uint64(a.size + start)
	}
	a.size += copy(a.data.All[a.size:], e.data)
	return nil
}

// read overwrites into, which may be wider than the state was.
func (a *archive) read(id uint32, into packed) packed {
	data := a.data.All[a.blocks.All[id/blockStates]:]
	words, at := binary.Uvarint(data)
	clear(into)
	for range id%blockStates + 1 {
		for i, word := range into[:words] {
			marks := data[at]
			for at++; marks != 0; marks &= marks - 1 {
				word ^= uint64(data[at]) << (8 * bits.TrailingZeros8(marks) & 63)
				at++
			}
			into[i] = word
		}
	}
	return into
}

// retire moves the expanded states to the archive, once they outnumber the others.
func (v *visited) retire(c *crew, team []*worker, expanded int) error {
	const least = 1 << 10
	end := (expanded - 1) / blockStates * blockStates
	if v.words == 1 || end-v.retired < v.count-expanded+least {
		return nil
	}
	for from := v.retired; from < end; from += batchSize {
		blocks := min(batchSize, end-from) / blockStates
		first := func(member int) int { return from/blockStates + blocks*member/len(team) }
		c.each(team, func(w *worker) {
			n := (first(w.member+1) - first(w.member)) * blockStates
			w.encoded.encode(v.states.All[(first(w.member)*blockStates-v.retired)*v.words:][:n*v.words], v.words)
		})
		for _, w := range team {
			if err := v.archive.add(v.budget, first(w.member), &w.encoded); err != nil {
				return err
			}
		}
	}
	copy(v.states.All, v.states.All[(end-v.retired)*v.words:(v.count-v.retired)*v.words])
	v.retired = end
	return nil
}
