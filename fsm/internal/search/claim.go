package search

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

// claims is what became of a share's successors.
type claims struct {
	// twins has, for each successor that is not fresh, an earlier one that equals it.
	twins []uint32
	fresh []candidate
	// refs has each fresh successor's number or, flagged as claimed, its entry.
	refs []uint32
	// made lists the successors that claimed an entry. An earlier share that
	// takes the entry over marks the successor in lost, and counts it.
	made   []candidate
	lost   []bool
	losses atomic.Int32
	// rank is the share's place in the deck, and firstID the number of its first new state.
	rank, firstID int
}

type candidate struct{ successor, hash uint32 }

// add stores the successors that the shares list, in two phases. First each share claims an
// entry for every successor that is new; of two claims to one state, the earlier in the deck prevails.
// Then the claims are numbered in order. The first share always prevails, so it numbers its own at once.
func (v *visited) add(c *crew, shares []*share) error {
	total, most := 0, 0
	for i, sh := range shares {
		n := len(sh.twins)
		sh.rank, total, most = i, total+n, max(most, n)
		sh.refs, sh.lost, sh.made = resized(sh.refs, n), resized(sh.lost, n), sh.made[:0]
	}
	v.shares, v.ticketBits = shares, bits.Len(uint(most))
	if v.ticketBits+bits.Len(uint(len(shares)-1)) > 31 {
		return ErrMemory
	}
	if err := v.reserve(c, total); err != nil {
		return err
	}
	c.divide(len(shares), func(i int) { v.claim(shares[i]) })
	for _, sh := range shares {
		sh.firstID = v.count
		v.count += len(sh.made) - int(sh.losses.Swap(0))
	}
	c.divide(len(shares), func(i int) { v.commit(shares[i]) })
	return nil
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (v *visited) holder(ticket uint32) (sh *share, successor int) {
	return v.shares[ticket&^claimed>>(v.ticketBits&31)], int(ticket & (1<<(v.ticketBits&31) - 1))
}

const groupSize = 32

// claim passes groups of successors through a pipeline, in which each stage
// asks for the memory that the next will read. Only the last has branches that depend on it.
func (v *visited) claim(sh *share) {
	group := func(i int) []candidate {
		first := min(max(i*groupSize, 0), len(sh.fresh))
		return sh.fresh[first:min(max((i+1)*groupSize, 0), len(sh.fresh))]
	}
	for i := 0; (i-2)*groupSize < len(sh.fresh); i++ {
		v.locate(group(i))
		v.guess(sh, group(i-1))
		v.confirm(sh, group(i-2))
	}
}

func (v *visited) locate(group []candidate) {
	var homes [groupSize]int
	for i, c := range group {
		homes[i] = home(c.hash, len(v.table.All))
	}
	prefetch(v.table.All, homes[:len(group)])
}

// guess takes each successor for the stored state at its home or just after
// that has its hash, or else for the start.
func (v *visited) guess(sh *share, group []candidate) {
	var guesses [groupSize]int
	table, words, refs := v.table.All, v.words, sh.refs
	for i, c := range group {
		pair, h := table[min(home(c.hash, len(table)), len(table)-2):][:2], uint64(c.hash)<<32
		// What is left of an entry that matches is its number, which is less than any other remainder.
		id := min(atomic.LoadUint64(&pair[0])^h, atomic.LoadUint64(&pair[1])^h)
		id &= -uint64(bit(id < claimed))
		refs[c.successor], guesses[i] = uint32(id), int(id)*words
	}
	prefetch(v.states.All, guesses[:len(group)])
}

// confirm inserts the successors that were guessed wrong.
func (v *visited) confirm(sh *share, group []candidate) {
	var wrong [groupSize]candidate
	states, words, successors, refs, n := v.states.All, v.words, sh.successors, sh.refs, uint(0)
	for _, c := range group {
		wrong[n%groupSize] = c
		n += uint(bit(difference(successors[int(c.successor)*words:][:words], states[int(refs[c.successor])*words:]) != 0))
	}
	for _, c := range wrong[:n] {
		refs[c.successor] = v.insert(sh, int(c.successor), c.hash)
	}
}

// insert finds or claims the entry of a successor, and returns its ref.
func (v *visited) insert(sh *share, successor int, h uint32) uint32 {
	table, s := v.table.All, sh.successors[successor*v.words:][:v.words]
	mine := claimed | uint32(sh.rank)<<(v.ticketBits&31) | uint32(successor)
	if sh.rank == 0 {
		mine = uint32(v.count + len(sh.made))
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
		if sh.rank == 0 {
			store(v.at(mine), s)
		}
		if len(v.shares) == 1 {
			table[at] = uint64(h)<<32 | uint64(mine)
		} else if !atomic.CompareAndSwapUint64(&table[at], entry, uint64(h)<<32|uint64(mine)) {
			continue
		}
		if entry != 0 {
			loser, its := v.holder(theirs)
			loser.lost[its] = true
			loser.losses.Add(1)
		}
		sh.made = append(sh.made, candidate{uint32(successor), h})
		return refTo(mine, at)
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
	sh, successor := v.holder(lower)
	return sh.successors[successor*v.words:][:v.words]
}

// commit numbers and stores the successors whose claims prevailed.
func (v *visited) commit(sh *share) {
	id, source := uint32(sh.firstID), 0
	for _, c := range sh.made {
		if sh.lost[c.successor] {
			sh.lost[c.successor] = false
			continue
		}
		if sh.rank > 0 {
			v.table.All[sh.refs[c.successor]&^claimed] = uint64(c.hash)<<32 | uint64(id)
			store(v.at(id), sh.successors[int(c.successor)*v.words:])
		}
		for sh.ends[source] <= c.successor {
			source++
		}
		v.parents.All[id] = uint32(sh.from + source)
		if v.mirrored {
			v.turned.All[id] = sh.turned[c.successor]
		}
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
