package search

import (
	"math/bits"
	"slices"
)

// packed is a state, or a mask or a change of one.
type packed = []uint64

// field is a run of bits within one word. The zero field has no bits and reads as 0.
type field struct {
	mask         uint64 // not shifted
	word         int32
	shift, width uint8
}

func (f field) get(s packed) uint64 { return s[f.word] >> (f.shift & 63) & f.mask }

func (f field) flip(s packed, x uint64) { s[f.word] ^= x & f.mask << (f.shift & 63) }

func (f field) cover(mask packed) { mask[f.word] |= f.mask << f.shift }

// pieces hold the number of a link's queue or of a node's part, low bits first.
type pieces []piece

// piece has the bits of a number that are in mask, rotated left by turn, in one word.
type piece struct {
	mask       uint64
	word, turn int32
}

// bits marks the piece in its word.
func (p piece) bits() uint64 { return bits.RotateLeft64(p.mask, int(p.turn)) }

// with returns the pieces with a field above them.
func (p pieces) with(f field) pieces {
	if len(p) == 0 {
		return pieces{{f.mask, f.word, int32(f.shift)}}
	}
	last := p[len(p)-1]
	width := bits.Len64(last.mask)
	next := piece{f.mask << width, f.word, int32(f.shift) - int32(width)}
	if next.word == last.word && next.turn == last.turn {
		p, next.mask = p[:len(p)-1], next.mask|last.mask
	}
	return append(slices.Clip(p), next)
}

func (p pieces) get(s packed) uint32 {
	var number uint64
	for _, f := range p {
		number |= bits.RotateLeft64(s[f.word], -int(f.turn)) & f.mask
	}
	return uint32(number)
}

func (p pieces) flip(s packed, x uint32) {
	for _, f := range p {
		s[f.word] ^= bits.RotateLeft64(uint64(x)&f.mask, int(f.turn))
	}
}

func (p pieces) cover(mask packed) {
	for _, f := range p {
		mask[f.word] |= f.bits()
	}
}

func (p pieces) fits(number uint32) bool {
	return number == 0 || len(p) > 0 && bits.Len32(number) <= bits.Len64(p[len(p)-1].mask)
}

// runs are separate runs of bits in one word. high has the top bit of each, and low the rest.
type runs struct{ high, low uint64 }

func (r *runs) add(mask uint64) { r.high, r.low = r.high|mask&^(mask>>1), r.low|mask&(mask>>1) }

// nonzero returns the top bit of each run in which x has a bit set. The sum carries the lower ones into it.
func (r *runs) nonzero(x uint64) uint64 { return (x&r.low + r.low | x) & r.high }

// shelf hands out fields, each in the first word that has room. It holds the bits that are used of each word.
type shelf []uint8

func (s *shelf) allocate(width int) field {
	word := 0
	for word < len(*s) && int((*s)[word])+width > 64 {
		word++
	}
	if word == len(*s) {
		*s = append(*s, 0)
	}
	f := field{mask: 1<<width - 1, word: int32(word), shift: (*s)[word], width: uint8(width)}
	(*s)[word] += f.width
	return f
}

// store is copy for a few words.
func store(to, from packed) {
	from = from[:len(to)]
	for i := range to {
		to[i] = from[i]
	}
}

// difference is zero if b starts with a.
func difference(a, b packed) uint64 {
	d := a[0] ^ b[0]
	for i := 1; i < len(a); i++ {
		d |= a[i] ^ b[i]
	}
	return d
}
