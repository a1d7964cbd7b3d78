package search

import (
	"math/bits"

	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

// memo is one worker's cache of lessons, as changes to the bits of stored states.
// A line has one home, to which it moves when it is used. Otherwise it lies anywhere in the same bucket.
type memo struct {
	lines arena.Array[uint64]
	// words is the width of a state. There are 1<<(64-shift) lines, of which used are not free.
	words int
	shift uint8
	used  int
	// evictions counts the lines that were given up.
	evictions int
}

// A line is a head, a body, a key and a delta. The lower half of the head is a tag, or zero in a free line.
//
// If the upper half is zero there is one move, with that delta, and the body is its errand.
// If not, it says where the worker's memory has a delta for each move, and the body is a tally.
// Each of those deltas is followed by an errand, unless all the moves are plain.
const lineHead, lineBody, lineKey = 0, 1, 2

// tag stands for a letter, and so for the action that takes it, or for an action that takes none.
type tag uint32

func (l letter) tag() tag { return tag(2*l + 1) }

func (t tag) salt() uint64 { return uint64(t) * stride }

// tally has the moves of a line, whether all are plain, and its transitions, which include those that need no edge.
type tally uint64

func newTally(moves, transitions int, plain bool) tally {
	return tally(moves)<<33 | tally(bit(!plain))<<32 | tally(transitions)
}

func (t tally) moves() int { return int(t >> 33) }

func (t tally) plain() bool { return t>>32&1 == 0 }

func (t tally) transitions() int64 { return int64(uint32(t)) }

const bucketLines, minLines = 8, 32

func (m *memo) count() int { return 1 << (64 - m.shift) }

func (m *memo) lineSize() int { return lineKey + 2*m.words }

func (m *memo) line(i int) []uint64 { return m.lines.All[i*m.lineSize():][:m.lineSize()] }

// reset empties the memo, for states of the given width.
func (m *memo) reset(b *arena.Budget, words int) error {
	m.lines.Free(b)
	*m = memo{words: words, shift: uint8(64 - bits.Len(minLines-1))}
	return m.lines.Grow(b, minLines*m.lineSize())
}

// grow keeps half of the lines free, as far as the most words and the budget allow.
func (m *memo) grow(b *arena.Budget, most int) {
	larger := memo{words: m.words, shift: m.shift}
	for 2*(m.used+m.evictions) > larger.count() && 2*larger.count()*m.lineSize() <= most {
		larger.shift--
	}
	if m.evictions = 0; larger.shift == m.shift || larger.lines.Grow(b, larger.count()*m.lineSize()) != nil {
		return
	}
	clear(larger.lines.All) // a page that is read before it is written is faulted in twice
	for i := range m.count() {
		if line := m.line(i); line[lineHead] != 0 {
			key := line[lineKey:][:m.words]
			copy(larger.vacate(larger.home(tag(line[lineHead]), key)), line)
		}
	}
	m.lines.Free(b)
	*m = larger
}

// home is the first word of the line for a tag and a key.
func (m *memo) home(t tag, key packed) int {
	h := t.salt()
	for _, word := range key {
		h = (h + word) * golden
	}
	return int(h>>(m.shift&63)) * (lineKey + 2*len(key))
}

// has reports whether a line is that for a tag and a key.
func has(line []uint64, t tag, key packed) bool {
	its, differs := line[lineKey:][:len(key)], uint64(tag(line[lineHead])^t)
	for i, word := range key {
		differs |= its[i] ^ word
	}
	return differs == 0
}

// fetch brings the line for a tag and a key home, if it is in the bucket.
func (m *memo) fetch(home int, t tag, key packed) bool {
	at := home / m.lineSize()
	for i := 1; i < bucketLines; i++ {
		if line := m.line(at ^ i); tag(line[lineHead]) == t && has(line, t, key) {
			for j, word := range m.line(at) {
				m.lines.All[home+j], line[j] = line[j], word
			}
			return true
		}
	}
	return false
}

// vacate returns a line, cleared. What it held moves to a free line of the bucket or, if there is none, to any.
func (m *memo) vacate(home int) []uint64 {
	at, free := home/m.lineSize(), 0
	for free < bucketLines && m.line(at ^ free)[lineHead] != 0 {
		free++
	}
	if free < bucketLines {
		m.used++
	} else {
		m.evictions++
		free = 1 + m.evictions%(bucketLines-1)
	}
	line := m.line(at)
	store(m.line(at^free), line)
	clear(line)
	return line
}
