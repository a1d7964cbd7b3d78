package search

import (
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// slots numbers what a state consists of: the variables, a flag for each link, the links' queues and the nodes' parts.
// A flag is set while the link's condition differs from what it was at the start. It follows from the
// variables, and saves a sender from depending on them.
type slots struct{ vars, links, nodes int }

func slotsOf(p *ir.Program) slots { return slots{len(p.Vars), len(p.Links), len(p.Nodes)} }

func (s slots) flag(link int) int { return s.vars + link }

func (s slots) queue(link int) int { return s.vars + s.links + link }

func (s slots) part(node int) int { return s.vars + 2*s.links + node }

func (s slots) count() int { return s.part(s.nodes) }

// layout says where each slot lies in a packed state.
//
// A stored state has the variables of small nodes themselves, and for a large node the number of its
// part (parts.go). An open state is a stored one, a gap, and then the variables of the large nodes.
//
// A variable gets bits when it first leaves its start value, and a number gets more as it grows.
// Bits never move and zero stands for the start, so growth leaves stored states valid.
type layout struct {
	p     *ir.Program
	slots slots
	start []ir.Value
	// fields is by variable and flag.
	fields       []field
	links, parts []pieces
	stored       shelf

	// places has the field that each variable of a large node will get, and spans the words of each such node.
	places []field
	spans  []span
	// live lists the large nodes in which something has changed.
	live []int
	// openWords is the length of an open state.
	openWords int

	// version counts the growths of all but parts, and grown has that of each slot's last.
	version int
	grown   []int
}

// span is a run of words. That of a small node is empty.
type span struct{ from, to int }

func (s span) of(open packed) packed { return open[s.from:s.to] }

// A number grows by this many bits at a time.
const linkPiece, partPiece = 3, 4

func width(v ir.Var) int { return bits.Len(uint(len(v.Domain.Values) - 1)) }

func newLayout(p *ir.Program, start []ir.Value, t tuning) *layout {
	s := slotsOf(p)
	l := &layout{p: p, slots: s, start: start, fields: make([]field, s.queue(0)), links: make([]pieces, s.links), parts: make([]pieces, s.nodes),
		stored: shelf{0}, places: make([]field, s.vars), spans: make([]span, s.nodes), grown: make([]int, s.count())}
	owned, sizes, total := make([][]int, s.nodes), make([]int, s.nodes), 0
	for v, variable := range p.Vars {
		total += width(variable)
		if n := variable.Node; n >= 0 {
			owned[n], sizes[n] = append(owned[n], v), sizes[n]+width(variable)
		}
	}
	// No field is wider than 16 bits, so each word but the last has more than 48 in use.
	const mostOfNumber = 32 + max(linkPiece, partPiece)
	l.openWords = (total+s.links+mostOfNumber*(s.links+s.nodes))/48 + 1
	for n, vars := range owned {
		if sizes[n] <= t.node || total <= t.program {
			continue
		}
		var words shelf
		for _, v := range vars {
			l.places[v] = words.allocate(width(p.Vars[v]))
			l.places[v].word += int32(l.openWords)
		}
		l.spans[n] = span{l.openWords, l.openWords + len(words)}
		l.openWords += len(words)
	}
	return l
}

func (l *layout) words() int { return len(l.stored) }

// owner returns the large node that has a variable, or -1 for any other slot.
func (l *layout) owner(slot int) int {
	if slot < len(l.places) && l.places[slot].width > 0 {
		return l.p.Vars[slot].Node
	}
	return -1
}

// value reads a variable of an open state. A stored one will do for a variable that has no owner.
func (l *layout) value(v int, s packed) ir.Value { return ir.Value(l.fields[v].get(s)) ^ l.start[v] }

// numbered returns the pieces of a queue or a part.
func (l *layout) numbered(slot int) *pieces {
	if node := slot - l.slots.part(0); node >= 0 {
		return &l.parts[node]
	}
	return &l.links[slot-l.slots.queue(0)]
}

// enable gives a variable or a flag its bits.
func (l *layout) enable(slot int) {
	switch node := l.owner(slot); {
	case l.fields[slot].width > 0:
		return
	case node >= 0:
		l.fields[slot] = l.places[slot]
		if !slices.Contains(l.live, node) {
			l.live = append(l.live, node)
		}
	case slot < l.slots.vars:
		l.fields[slot] = l.stored.allocate(width(l.p.Vars[slot]))
	default:
		l.fields[slot] = l.stored.allocate(1)
	}
	l.version++
	l.grown[slot] = l.version
}

// extend gives a queue or a part enough bits for the numbers below count.
func (l *layout) extend(slot, count int) {
	for p := l.numbered(slot); !p.fits(uint32(count - 1)); {
		if slot >= l.slots.part(0) {
			*p = p.with(l.stored.allocate(partPiece))
			continue
		}
		*p = p.with(l.stored.allocate(linkPiece))
		l.version++
		l.grown[slot] = l.version
	}
}

// trim takes back the bits that lie beyond the given words, when the stored states cannot be widened.
func (l *layout) trim(words int) {
	for slot, f := range l.fields {
		if l.owner(slot) < 0 && int(f.word) >= words {
			l.fields[slot] = field{}
		}
	}
	for slot := len(l.fields); slot < l.slots.count(); slot++ {
		p := l.numbered(slot)
		*p = slices.DeleteFunc(*p, func(f piece) bool { return int(f.word) >= words })
	}
}
