package search

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

// visited stores each state exactly, in the order of discovery.
//
// Workers add a batch in two phases. First each claims a table entry for every
// successor that is new, and of two claims to the same state the one that a
// single worker would have made first prevails. Then they number the claims in order.
type visited struct {
	budget       *arena.Budget
	words, count int
	states       arena.Array[uint64]
	parents      arena.Array[uint32]
	// table is open-addressed. An entry has a state's hash in its upper half, and its
	// number or a ticket in the lower. The hash alone says where the entry belongs.
	table arena.Array[uint64]

	// A ticket is the flag claimed, a member of the team and, in ticketBits, one of its successors.
	team       []*worker
	ticketBits int
}

const (
	claimed = 1 << 31
	// maxStates keeps a table that is three eighths full within the entries that a ref can name.
	maxStates = 1_500_000_000
	maxTable  = 1 << 31
)

// claims is what became of a worker's successors.
type claims struct {
	// refs has each successor's hash, then its number or, flagged as claimed, its entry.
	refs []uint32
	// made lists the successors that claimed an entry; lost counts those that then had to yield it.
	made []uint32
	lost atomic.Int32
	// member is the worker's place in the team, and firstID the number of its first new state.
	member, firstID int
	touched         uint64
}

const golden = 0x9e3779b97f4a7c15

func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}

// hash is never zero, and is the same for a state that has been widened.
func hash(s packed) uint32 {
	var h uint64
	for i := len(s) - 1; i >= 0; i-- {
		h = fold(h^s[i], golden)
	}
	return max(uint32(h*0xd6e8feb86659fd93>>32), 1)
}

func home(hash uint32, entries int) int { return int(uint64(hash) * uint64(entries) >> 32) }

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
	v.table.Free(v.budget)
}

func (v *visited) start(s packed) error {
	v.words = len(s)
	if err := v.reserve(nil, nil, 1); err != nil {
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
func (v *visited) reserve(c *crew, team []*worker, n int) error {
	n += v.count
	if err := v.states.Grow(v.budget, n*v.words); err != nil {
		return err
	}
	if err := v.parents.Grow(v.budget, n); err != nil {
		return err
	}
	old := v.table.All
	if n <= len(old)/8*5 {
		return nil
	}
	var table arena.Array[uint64]
	if err := table.Grow(v.budget, int(min(maxTable, int64(max(512, 2*len(old), 2*n))))); err != nil {
		if n <= len(old)/8*7 {
			return nil // slower, but it fits
		}
		return err
	}
	if len(old) > 0 {
		c.each(team, func(w *worker) {
			rehash(old[len(old)*w.member/len(team):len(old)*(w.member+1)/len(team)], table.All)
		})
	}
	v.table.Free(v.budget)
	v.table = table
	return nil
}

func rehash(entries, table []uint64) {
	for _, entry := range entries {
		if entry == 0 {
			continue
		}
		at := home(uint32(entry>>32), len(table))
		for atomic.LoadUint64(&table[at]) != 0 || !atomic.CompareAndSwapUint64(&table[at], 0, entry) {
			if at++; at == len(table) {
				at = 0
			}
		}
	}
}

// add stores the successors that the team has listed.
func (v *visited) add(c *crew, team []*worker) error {
	total, most := 0, 0
	for i, w := range team {
		n := len(w.successors) / v.words
		w.member, total, most = i, total+n, max(most, n)
	}
	v.team, v.ticketBits = team, bits.Len(uint(most))
	if v.ticketBits+bits.Len(maxWorkers-1) > 31 {
		return ErrMemory
	}
	if err := v.reserve(c, team, total); err != nil {
		return err
	}
	c.each(team, v.claim)
	for _, w := range team {
		w.firstID = v.count
		v.count += len(w.made) - int(w.lost.Swap(0))
	}
	c.each(team, v.commit)
	return nil
}

func (v *visited) ticket(w *worker, successor uint32) uint32 {
	return claimed | uint32(w.member)<<v.ticketBits | successor
}

func (v *visited) holder(ticket uint32) *worker { return v.team[ticket&^claimed>>v.ticketBits] }

// behind returns the state that the lower half of an entry stands for.
func (v *visited) behind(ref uint32) packed {
	if ref < claimed {
		return v.at(ref)
	}
	return v.holder(ref).successors[int(ref&(1<<v.ticketBits-1))*v.words:][:v.words]
}

func (v *visited) claim(w *worker) {
	// Reading the entries of a group ahead lets their cache misses overlap.
	const group = 64
	table, words := v.table.All, v.words
	n := len(w.successors) / words
	w.refs, w.made = slices.Grow(w.refs[:0], n)[:n], w.made[:0]
	for first := 0; first < n; first += group {
		refs := w.refs[first:min(n, first+group)]
		for i := range refs {
			refs[i] = hash(w.successors[(first+i)*words:][:words])
		}
		var touched uint64
		for _, h := range refs {
			touched += atomic.LoadUint64(&table[home(h, len(table))])
		}
		w.touched = touched
		for i, h := range refs {
			refs[i] = v.insert(w, uint32(first+i), h)
		}
	}
}

// insert finds or claims the entry of a successor, and returns its ref.
func (v *visited) insert(w *worker, successor, h uint32) uint32 {
	table, s, ticket := v.table.All, w.successors[int(successor)*v.words:][:v.words], v.ticket(w, successor)
	for at := home(h, len(table)); ; {
		entry := atomic.LoadUint64(&table[at])
		ref := uint32(entry)
		switch {
		case entry != 0 && (uint32(entry>>32) != h || !slices.Equal(s, v.behind(ref))):
			if at++; at == len(table) {
				at = 0
			}
		case entry != 0 && ref < claimed:
			return ref
		case entry != 0 && ref < ticket:
			return claimed | uint32(at)
		case atomic.CompareAndSwapUint64(&table[at], entry, uint64(h)<<32|uint64(ticket)):
			if entry != 0 {
				v.holder(ref).lost.Add(1)
			}
			w.made = append(w.made, successor)
			return claimed | uint32(at)
		}
	}
}

// commit numbers and stores the successors whose claims prevailed.
func (v *visited) commit(w *worker) {
	id, source := uint32(w.firstID), 0
	for _, successor := range w.made {
		at := &v.table.All[w.refs[successor]&^claimed]
		entry := atomic.LoadUint64(at)
		if uint32(entry) != v.ticket(w, successor) {
			continue
		}
		atomic.StoreUint64(at, entry>>32<<32|uint64(id))
		for w.ends[source] <= successor {
			source++
		}
		copy(v.at(id), w.successors[int(successor)*v.words:])
		v.parents.All[id] = uint32(w.from + source)
		id++
	}
}

// resolve returns the number of a successor once the batch is stored.
func (v *visited) resolve(ref uint32) uint32 {
	if ref < claimed {
		return ref
	}
	return uint32(v.table.All[ref&^claimed])
}
