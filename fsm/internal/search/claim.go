package search

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

// claims is what became of a worker's successors.
type claims struct {
	// refs has each successor's number or, flagged as claimed, its entry.
	refs []uint32
	// made lists the successors that claimed an entry. Another worker that
	// takes the entry over marks the successor in lost, and counts it.
	made   []claim
	lost   []bool
	losses atomic.Int32
	// member is the worker's place in the team, and firstID the number of its first new state.
	member, firstID int
}

type claim struct{ successor, hash uint32 }

// add stores the successors that the team has listed, in two phases. First each
// worker claims an entry for every successor that is new; of two claims to one
// state, that which a single worker would have made first prevails. Then they
// number the claims in order. The first worker always prevails, so it numbers its own at once.
func (v *visited) add(c *crew, team []*worker) error {
	total, most := 0, 0
	for i, w := range team {
		n := len(w.successors) / v.words
		w.member, total, most = i, total+n, max(most, n)
		w.refs, w.lost, w.made = slices.Grow(w.refs[:0], n)[:n], slices.Grow(w.lost[:0], n)[:n], w.made[:0]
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
		v.count += len(w.made) - int(w.losses.Swap(0))
	}
	c.each(team, v.commit)
	return nil
}

func (v *visited) holder(ticket uint32) (w *worker, successor int) {
	return v.team[ticket&^claimed>>(v.ticketBits&31)], int(ticket & (1<<(v.ticketBits&31) - 1))
}

// group is a run of successors on its way through claim.
type group struct {
	first  int
	refs   []uint32
	hashes [groupSize]uint32
}

const groupSize = 32

// claim passes groups of successors through a pipeline, in which each stage
// asks for the memory that the next will read. Only the last has branches that depend on it.
func (v *visited) claim(w *worker) {
	var groups [4]group
	for i := 0; (i-2)*groupSize < len(w.refs); i++ {
		g := &groups[i%4]
		g.first = min(i*groupSize, len(w.refs))
		g.refs = w.refs[g.first:min(g.first+groupSize, len(w.refs))]
		v.locate(w, g)
		v.guess(&groups[(i+3)%4])
		v.confirm(w, &groups[(i+2)%4])
	}
}

func (v *visited) locate(w *worker, g *group) {
	var homes [groupSize]int
	words, entries := v.words, len(v.table.All)
	successors := w.successors[g.first*words:]
	for i := range len(g.refs) {
		h := hash(successors[i*words:][:words])
		g.hashes[i], homes[i] = h, home(h, entries)
	}
	prefetch(v.table.All, homes[:len(g.refs)])
}

// guess takes each successor for the stored state at its home or just after
// that has its hash, or else for the start state.
func (v *visited) guess(g *group) {
	var guesses [groupSize]int
	table, words, refs := v.table.All, v.words, g.refs
	for i, h := range g.hashes[:len(refs)] {
		pair := table[min(home(h, len(table)), len(table)-2):][:2]
		// What is left of an entry that matches is its number, which is less than any other remainder.
		id := min(atomic.LoadUint64(&pair[0])^uint64(h)<<32, atomic.LoadUint64(&pair[1])^uint64(h)<<32)
		id &= -uint64(bit(id < claimed))
		refs[i], guesses[i] = uint32(id), int(id)*words
	}
	prefetch(v.states.All, guesses[:len(refs)])
}

// confirm inserts the successors that were guessed wrong.
func (v *visited) confirm(w *worker, g *group) {
	var wrong [groupSize]uint8
	states, words, n := v.states.All, v.words, uint(0)
	successors := w.successors[g.first*words:]
	for i, id := range g.refs {
		differs := states[int(id)*words] ^ successors[i*words]
		for j := 1; j < words; j++ {
			differs |= states[int(id)*words+j] ^ successors[i*words+j]
		}
		wrong[n%groupSize] = uint8(i)
		n += uint(bit(differs != 0))
	}
	for _, i := range wrong[:n] {
		g.refs[i] = v.insert(w, g.first+int(i), g.hashes[i])
	}
}

// insert finds or claims the entry of a successor, and returns its ref.
func (v *visited) insert(w *worker, successor int, h uint32) uint32 {
	table, s := v.table.All, w.successors[successor*v.words:][:v.words]
	mine := claimed | uint32(w.member)<<(v.ticketBits&31) | uint32(successor)
	if w.member == 0 {
		mine = uint32(v.count + len(w.made))
	}
	for at := home(h, len(table)); ; {
		entry := atomic.LoadUint64(&table[at])
		theirs := uint32(entry)
		if entry != 0 && (uint32(entry>>32) != h || !slices.Equal(s, v.behind(theirs))) {
			if at++; at == len(table) {
				at = 0
			}
			continue
		}
		if entry != 0 && theirs < mine {
			return refTo(theirs, at)
		}
		if w.member == 0 {
			store(v.at(mine), s)
		}
		if len(v.team) == 1 {
			table[at] = uint64(h)<<32 | uint64(mine)
		} else if !atomic.CompareAndSwapUint64(&table[at], entry, uint64(h)<<32|uint64(mine)) {
			continue
		}
		if entry != 0 {
			loser, its := v.holder(theirs)
			loser.lost[its] = true
			loser.losses.Add(1)
		}
		w.made = append(w.made, claim{uint32(successor), h})
		return refTo(mine, at)
	}
}

// store is copy for a few words.
func store(to, from packed) {
	for i := range to {
		to[i] = from[i]
	}
}

// refTo returns the ref to an entry, given its lower half.
func refTo(lower uint32, at int) uint32 {
	if lower < claimed {
		return lower
	}
	return claimed | uint32(at)
}

// behind returns the state that the lower half of an entry stands for.
func (v *visited) behind(lower uint32) packed {
	if lower < claimed {
		return v.at(lower)
	}
	w, successor := v.holder(lower)
	return w.successors[successor*v.words:][:v.words]
}

// commit numbers and stores the successors whose claims prevailed.
func (v *visited) commit(w *worker) {
	id, source := uint32(w.firstID), 0
	for _, c := range w.made {
		if w.lost[c.successor] {
			w.lost[c.successor] = false
			continue
		}
		if w.member > 0 {
			v.table.All[w.refs[c.successor]&^claimed] = uint64(c.hash)<<32 | uint64(id)
			store(v.at(id), w.successors[int(c.successor)*v.words:])
		}
		for w.ends[source] <= c.successor {
			source++
		}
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
