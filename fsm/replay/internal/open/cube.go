package open

import (
	"iter"
	"math/bits"
)

// values is a set of the values 0 to 63 of one domain.
type values uint64

const (
	no        values = 1 << 0
	yes       values = 1 << 1
	anything         = ^values(0)
	maxValues        = 64
)

func only(v int) values { return 1 << v }

func below(n int) values { return only(n) - 1 }

func (vs values) single() bool { return vs&(vs-1) == 0 }

func (vs values) first() int { return bits.TrailingZeros64(uint64(vs)) }

func (vs values) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; vs != 0 && yield(vs.first()); vs &= vs - 1 {
		}
	}
}

const cubeWords = 10

// cube holds a set of values for each slot, and stands for every combination of them.
type cube [cubeWords]uint64

// slot is the place of a variable or field in a cube.
type slot struct {
	word, shift uint8
	domain      values
}

func (c *cube) get(s slot) values { return values(c[s.word]>>s.shift) & s.domain }

func (c *cube) put(s slot, vs values) {
	c[s.word] = c[s.word]&^(uint64(s.domain)<<s.shift) | uint64(vs&s.domain)<<s.shift
}

func (c *cube) covers(d *cube) bool {
	for i := range c {
		if d[i]&^c[i] != 0 {
			return false
		}
	}
	return true
}

// join grows c to the least cube that also covers d.
func (c *cube) join(d *cube) {
	for i := range c {
		c[i] |= d[i]
	}
}

func joined(cs []cube) (all cube) {
	for i := range cs {
		all.join(&cs[i])
	}
	return all
}

func (c *cube) keep(mask *cube) {
	for i := range c {
		c[i] &= mask[i]
	}
}
