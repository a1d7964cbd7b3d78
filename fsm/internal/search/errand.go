package search

import (
	"math"
	"slices"
)

// An errand is what is left to do of a move once its delta is applied. It is the index of the move
// among the worker's, with the flag inFull, and unnoted until the move is made without an overflow.
// After that, if all that it does is send a few letters, it is those, first lowest.
const (
	inFull     = 1 << 63
	unnoted    = 1 << 62
	letterBits = 15
)

// edit is a change to a queue. The zero edit is never made.
type edit struct {
	link, queue uint32
	letter      letter
}

const editBits = 11

func (w *worker) errand(m *move) uint64 {
	w.moves = append(w.moves, m)
	return inFull | unnoted | uint64(len(w.moves)-1)
}

// runErrand completes next, a successor of the state in hand, and reports whether all stays in bounds.
func (w *worker) runErrand(errand *uint64, next packed) bool {
	if *errand >= inFull {
		return w.runInFull(errand, next)
	}
	for letters := *errand; letters != 0; letters >>= letterBits {
		if l := letter(letters & (1<<letterBits - 1)); !w.edit(next, int(w.linkOf[l]), l) {
			return false
		}
	}
	return true
}

func (w *worker) runInFull(errand *uint64, next packed) bool {
	m := w.moves[*errand%unnoted]
	if m.fault {
		return false
	}
	for _, send := range m.sends {
		if !w.edit(next, int(send.link), send.letter) {
			return false
		}
	}
	if *errand&unnoted != 0 {
		*errand -= unnoted
		w.note(&m.remarks)
	}
	settled := true
	for _, i := range m.witnesses {
		if c := w.view.properties[i]; w.first[i].settled == never && w.look().holds(c.when) && w.look().holds(c.holds) {
			w.first[i].settled = uint32(w.next)
		}
		settled = settled && w.first[i].settled != never
	}
	if last := *errand%unnoted == uint64(len(w.moves)-1); settled && w.abridge(errand, m.sends) && last {
		w.moves = w.moves[:len(w.moves)-1]
	}
	return true
}

// abridge replaces an errand with its letters, if they fit.
func (w *worker) abridge(errand *uint64, sends []send) bool {
	if len(sends) > 63/letterBits {
		return false
	}
	var letters uint64
	for _, s := range slices.Backward(sends) {
		if s.letter >= 1<<letterBits {
			return false
		}
		w.linkOf = append(w.linkOf, make([]int32, max(0, int(s.letter)+1-len(w.linkOf)))...)
		w.linkOf[s.letter], letters = s.link, letters<<letterBits|uint64(s.letter)
	}
	*errand = letters
	return true
}

// edit is queues.edit on a link of s. It fails if the link is full or needs more bits.
func (w *worker) edit(s packed, link int, l letter) bool {
	const full = math.MaxUint32
	pieces := w.e.layout.links[link]
	old := pieces.get(s)
	key := edit{uint32(link), old, l}
	last := &w.lately[(uint64(old)<<32|uint64(l))*golden>>(64-editBits)]
	if last.edit != key {
		edited, ok := w.edits[key]
		if !ok {
			slot := w.e.layout.slots.queue(link)
			if edited, ok = w.e.queues.edit(link, old, l, w.e.p.Links[link].Capacity); !ok {
				edited = full
			} else if !w.fits(slot, edited) {
				w.needs = append(w.needs, slot)
				return false
			}
			w.edits[key] = edited
		}
		last.edit, last.result = key, edited
	}
	pieces.flip(s, old^last.result)
	return last.result != full
}

// fits reports whether the layout has room for the number of a queue or a part, and for that of its twin.
func (w *worker) fits(slot int, number uint32) bool {
	l, m := w.e.layout, w.e.mirror
	return l.numbered(slot).fits(number) && (m == nil || l.numbered(m.slot(slot)).fits(w.e.image(slot, number)))
}
