package search

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

// claims is what became of a worker's successors.
type claims struct {
	// twins has, for each successor that is not fresh, an earlier one that equals it.
	twins, recent []uint32
	fresh         []candidate
	// refs has each fresh successor's number or, flagged as claimed, its entry.
	refs []uint32
	// made lists the successors that claimed an entry. Another worker that
	// takes the entry over marks the successor in lost, and counts it.
	made   []candidate
	lost   []bool
	losses atomic.Int32
	// member is the worker's place in the team, and firstID the number of its first new state.
	member, firstID int
}

type candidate struct{ successor, hash uint32 }

// add stores the successors that the team has listed, in two phases. First each
// worker claims an entry for every successor that is new; of two claims to one
// state, that which a single worker would have made first prevails. Then they
// number the claims in order. The first worker always prevails, so it numbers its own at once.
func (v *visited) add(c *crew, team []*worker) error {
	total, most := 0, 0
	for i, w := range team {
		n := len(w.successors) / v.words
		w.member, total, most = i, total+n, max(most, n)
		w.twins, w.refs, w.lost, w.made = resized(w.twins, n), resized(w.refs, n), resized(w.lost, n), w.made[:0]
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

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (v *visited) holder(ticket uint32) (w *worker, successor int) {
	return v.team[ticket&^claimed>>(v.ticketBits&31)], int(ticket & (1<<(v.ticketBits&31) - 1))
}

// sift lists in w.fresh the successors that do not repeat a recent one of the worker's own.
// Most repeats are near, and are cheaper to find here than in the table.
func (v *visited) sift(w *worker) {
	const mostRecent = 1 << 13 // fits the first-level cache
	w.recent = resized(w.recent, min(mostRecent, 2<<bits.Len(uint(len(w.twins)))))
	words, successors, twins, recent := v.words, w.successors, w.twins, w.recent
	fresh := resized(w.fresh, len(twins))
	clear(recent)
	if words == 1 {
		for i, s := range successors {
			fresh[i] = candidate{uint32(i), finish(fold(s, golden))}
		}
	} else {
		for i := range fresh {
			fresh[i] = candidate{uint32(i), hash(successors[i*words:][:words])}
		}
	}
	for i, c := range fresh {
		at := &recent[int(c.hash>>1)&(len(recent)-1)]
		twins[i], *at = *at, c.successor
	}
	n := min(1, len(fresh))
	if words == 1 {
		for i := 1; i < len(twins); i++ {
			differs := bit(successors[i] != successors[twins[i]])
			fresh[n] = fresh[i]
			n += differs
		}
	} else {
		for i := 1; i < len(twins); i++ {
			differs := bit(difference(successors[i*words:][:words], successors[int(twins[i])*words:]) != 0)
			fresh[n] = fresh[i]
			n += differs
		}
	}
	w.fresh = fresh[:n]
}

const groupSize = 32

// claim passes groups of successors through a pipeline, in which each stage
// asks for the memory that the next will read. Only the last has branches that depend on it.
func (v *visited) claim(w *worker) {
	v.sift(w)
	group := func(i int) []candidate {
		first := min(max(i*groupSize, 0), len(w.fresh))
		return w.fresh[first:min(max((i+1)*groupSize, 0), len(w.fresh))]
	}
	for i := 0; (i-2)*groupSize < len(w.fresh); i++ {
		v.locate(group(i))
		v.guess(w, group(i-1))
		v.confirm(w, group(i-2))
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
func (v *visited) guess(w *worker, group []candidate) {
	var guesses [groupSize]int
	table, words, refs := v.table.All, v.words, w.refs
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
func (v *visited) confirm(w *worker, group []candidate) {
	var wrong [groupSize]candidate
	states, words, successors, refs, n := v.states.All, v.words, w.successors, w.refs, uint(0)
	for _, c := range group {
		wrong[n%groupSize] = c
		n += uint(bit(difference(successors[int(c.successor)*words:][:words], states[int(refs[c.successor])*words:]) != 0))
	}
	for _, c := range wrong[:n] {
		refs[c.successor] = v.insert(w, int(c.successor), c.hash)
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
		w.made = append(w.made, candidate{uint32(successor), h})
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
		if v.mirrored {
			v.turned.All[id] = w.turned[c.successor]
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
