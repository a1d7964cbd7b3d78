package open

import (
	"hash/maphash"
	"slices"
	"unsafe"
)

// cacheBytes bounds what a Node remembers. When it is reached, all is forgotten.
const cacheBytes = 48 << 20

// cache remembers steps, so that the many subjects which do the same things cost one look-up a message.
type cache struct {
	seed   maphash.Seed
	sets   map[uint64][]*Set
	closed map[origin]*Set
	steps  map[origin]*Step
	bytes  int
}

// origin is what a step depends on. A closure has no symbol.
type origin struct {
	from *Set
	Context
	symbol *Symbol
}

// spend makes room for an entry that holds so many states.
func (c *cache) spend(states int) {
	const entryBytes = 200
	if c.sets == nil || c.bytes > cacheBytes {
		*c = cache{seed: maphash.MakeSeed(), sets: map[uint64][]*Set{}, closed: map[origin]*Set{}, steps: map[origin]*Step{}}
	}
	c.bytes += entryBytes + states*int(unsafe.Sizeof(state{}))
}

// set returns the one Set of the gathered states, or nil if there are none.
func (c *cache) set(g *gatherer) *Set {
	if len(g.states) == 0 {
		return nil
	}
	c.spend(0)
	states := g.sorted()
	var h maphash.Hash
	h.SetSeed(c.seed)
	for _, s := range states {
		maphash.WriteComparable(&h, s)
	}
	for _, old := range c.sets[h.Sum64()] {
		if slices.Equal(old.states, states) {
			return old
		}
	}
	s := &Set{states: states}
	c.sets[h.Sum64()] = append(c.sets[h.Sum64()], s)
	c.spend(len(states))
	return s
}
