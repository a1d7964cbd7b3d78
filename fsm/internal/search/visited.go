package search

import (
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

// visited stores each state exactly, in the order of discovery.
type visited struct {
	budget       *arena.Budget
	words, count int
	states       arena.Array[uint64]
	parents      arena.Array[uint32]
	// turned is 1, if the search is mirrored, for a state of which it met the twin first.
	turned   arena.Array[uint8]
	mirrored bool
	// table is open-addressed. An entry has a state's hash in its upper half, and its
	// number or a ticket in the lower. The hash alone says where the entry belongs.
	table arena.Array[uint64]

	// A ticket is the flag claimed, the rank of a share and, in ticketBits, one of its successors.
	shares     []*share
	ticketBits int
}

const (
	claimed = 1 << 31
	// maxTable is the most entries that a ref can name; maxStates leaves some of them free.
	maxTable  = 1<<31 - 1
	maxStates = 1_500_000_000
)

// The factor by which a hash multiplies a word starts as golden, and goes up by stride for each word.
const golden, stride = 0x9e3779b97f4a7c15, 0xa0761d6478bd642e

func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}

// hash is never zero, and is the same for a state that has been widened.
func hash(s packed) uint32 {
	h, factor := uint64(0), uint64(golden)
	for _, word := range s {
		h += fold(word, factor)
		factor += stride
	}
	return finish(h)
}

func finish(h uint64) uint32 { return uint32(h*0xd6e8feb86659fd93>>32) | 1 }

// home is even, so that the next entry lies in the same cache line.
func home(hash uint32, entries int) int { return int(uint64(hash)*uint64(entries)>>32) &^ 1 }

func (v *visited) at(id uint32) packed { return v.states.All[int(id)*v.words:][:v.words] }

// ancestry lists the states of a shortest path from the start state.
func (v *visited) ancestry(id uint32) []uint32 {
	path := []uint32{id}
	for ; id != 0; path = append(path, id) {
		id = v.parents.All[id]
	}
	slices.Reverse(path)
	return path
}

func (v *visited) free() {
	v.states.Free(v.budget)
	v.parents.Free(v.budget)
	v.turned.Free(v.budget)
	v.table.Free(v.budget)
}

func (v *visited) start(s packed) error {
	v.words = len(s)
	if err := v.reserve(nil, 1); err != nil {
		return err
	}
	v.count = 1
	copy(v.at(0), s)
	v.table.All[home(hash(s), len(v.table.All))] = uint64(hash(s)) << 32
	return nil
}

// widen pads the stored states with zero words.
func (v *visited) widen(words int) error {
	if words == v.words {
		return nil
	}
	if err := v.states.Grow(v.budget, v.count*words); err != nil {
		return err
	}
	for id := v.count - 1; id >= 0; id-- {
		wide := v.states.All[id*words:][:words]
		clear(wide[copy(wide, v.at(uint32(id))):])
	}
	v.words = words
	return nil
}

// reserve makes room for n more states.
func (v *visited) reserve(c *crew, n int) error {
	n += v.count
	if err := v.states.Grow(v.budget, n*v.words); err != nil {
		return err
	}
	if err := v.parents.Grow(v.budget, n); err != nil {
		return err
	}
	if err := v.turned.Grow(v.budget, n*bit(v.mirrored)); err != nil {
		return err
	}
	old := v.table.All
	if n <= v.room(len(old)) || len(old) >= maxTable {
		return nil
	}
	var table arena.Array[uint64]
	if err := table.Grow(v.budget, v.tableSize(n)); err != nil {
		if n <= len(old)/8*7 {
			return nil // slower, but it fits
		}
		return err
	}
	if len(old) > 0 {
		c.each(func(member int) { rehash(old, table.All, member, c.size) })
	}
	v.table.Free(v.budget)
	v.table = table
	return nil
}

// room is how many states a table takes before it grows. Probing is most of the work on
// narrow states, so they get a sparser table.
func (v *visited) room(entries int) int {
	if v.words == 1 {
		return entries / 8 * 5
	}
	return entries / 4 * 3
}

// tableSize grows by four while a table is small, to copy it less often, and then by two.
func (v *visited) tableSize(states int) int {
	small := int64(1 << 22)
	if v.words == 1 {
		small = 1 << 24
	}
	size := int64(1 << 10)
	for size < maxTable && v.room(int(size)) < states {
		if size *= 2; size < small {
			size *= 2
		}
	}
	return int(min(size, maxTable))
}

// rehash copies one of several parts of a table to a larger one. The parts are
// cut at free entries. As home keeps the order of hashes, no two parts then
// reach the same entry of the new table.
func rehash(old, table []uint64, part, parts int) {
	scaled := func(at int) int { return int(int64(at) * int64(len(table)) / int64(len(old))) }
	cut := func(part int) int {
		at := len(old) / parts * part
		if part == parts {
			at = len(old)
		}
		for old[at%len(old)] != 0 {
			at++
		}
		return at
	}
	var entries [256]uint64
	// A page that is read before it is written is faulted in twice.
	const page = 512
	from, end := cut(part), cut(part+1)
	for at := scaled(from) + page; at < min(scaled(end), len(table))-page; at += page {
		table[at] = 0
	}
	for at := from; at < end; {
		// Gathering the used entries first saves a branch that cannot be predicted.
		run, n := old[at%len(old):], 0
		run = run[:min(len(run), len(entries), end-at)]
		for _, entry := range run {
			entries[uint8(n)] = entry
			n += bit(entry != 0)
		}
		at += len(run)
		for _, entry := range entries[:n] {
			to := home(uint32(entry>>32), len(table))
			for table[to] != 0 {
				if to++; to == len(table) {
					to = 0
				}
			}
			table[to] = entry
		}
	}
}
