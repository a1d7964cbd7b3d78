package search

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
type pieces []field

func (p pieces) get(s packed) (number uint32) {
	var at uint8
	for _, f := range p {
		number |= uint32(f.get(s)) << (at & 31)
		at += f.width
	}
	return number
}

func (p pieces) flip(s packed, x uint32) {
	for _, f := range p {
		f.flip(s, uint64(x))
		x >>= f.width & 31
	}
}

func (p pieces) cover(mask packed) {
	for _, f := range p {
		f.cover(mask)
	}
}

func (p pieces) fits(number uint32) bool {
	for _, f := range p {
		number >>= f.width
	}
	return number == 0
}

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
