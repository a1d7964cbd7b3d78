package search

import "math/bits"

// sift lists in w.fresh the successors that do not repeat a recent one of the share in hand.
// Most repeats are near, and are cheaper to find here than in the table.
func (w *worker) sift() {
	const mostRecent = 1 << 13 // fits the first-level cache
	w.twins = resized(w.twins, len(w.successors)/w.words)
	w.recent = resized(w.recent, min(mostRecent, 2<<bits.Len(uint(len(w.twins)))))
	words, successors, twins, recent := w.words, w.successors, w.twins, w.recent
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
