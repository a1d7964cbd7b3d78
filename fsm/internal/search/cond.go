package search

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// term is an expression compiled for one version of the layout, in which a
// variable that has no bits is a constant. It has one of three forms.
type term struct {
	// eval computes the general form; rest says whether s is quiescent.
	eval func(s packed, rest bool) int
	// Else, table has the value for each content of field. A constant has the zero field.
	field field
	table []int
	reads origin
}

// origin says what a term reads. That of a large node's part is readsPart plus the node.
type origin int32

const (
	readsNothing origin = iota
	readsRest           // whether the state is quiescent
	readsMore           // the stored state, or several of these
	readsPart
)

func (s origin) node() int { return int(s - readsPart) }

func (s origin) and(t origin) origin {
	if s == t || min(s, t) == readsNothing {
		return max(s, t)
	}
	return readsMore
}

// small backs the commonest constants.
var small = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

func constant(n int) term {
	if n >= 0 && n < len(small) {
		return term{table: small[n : n+1]}
	}
	return term{table: []int{n}}
}

func (t *term) value(s packed, rest bool) int {
	if t.eval != nil {
		return t.eval(s, rest)
	}
	return t.table[t.field.get(s)]
}

func (t *term) holds(s packed, rest bool) bool { return t.value(s, rest) != 0 }

func (t *term) isConstant() bool { return t.eval == nil && t.field.width == 0 }

func (t *term) never() bool { return t.isConstant() && t.table[0] == 0 }

func (t term) mapped(f func(int) int) term {
	switch {
	case t.eval != nil:
		eval := t.eval
		return term{eval: func(s packed, rest bool) int { return f(eval(s, rest)) }, reads: t.reads}
	case t.isConstant():
		return constant(f(t.table[0]))
	}
	table, varies := make([]int, len(t.table)), false
	for i, n := range t.table {
		table[i] = f(n)
		varies = varies || table[i] != table[0]
	}
	if !varies {
		return constant(table[0])
	}
	return term{field: t.field, table: table, reads: t.reads}
}

func combined(a, b term, f func(a, b int) int) term {
	if a.isConstant() {
		return b.mapped(func(n int) int { return f(a.table[0], n) })
	}
	if b.isConstant() {
		return a.mapped(func(n int) int { return f(n, b.table[0]) })
	}
	return term{eval: func(s packed, rest bool) int { return f(a.value(s, rest), b.value(s, rest)) }, reads: a.reads.and(b.reads)}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// compiler turns expressions into terms. It keeps each for as long as the layout leaves it valid.
type compiler struct {
	layout *layout
	known  map[*ir.Expr]compiled
	// open lists the slots whose growth would change the terms that are being compiled.
	open []int32
}

type compiled struct {
	term
	version int
	open    []int32
}

// term translates an expression that reads no input.
func (c *compiler) term(e *ir.Expr) term {
	c.open = c.open[:0]
	return c.compile(e)
}

func (c *compiler) compile(e *ir.Expr) term {
	if e.Op == ir.OpConst {
		return constant(e.N)
	}
	if e.Op == ir.OpVar && c.layout.fields[e.N].width == 0 {
		c.open = append(c.open, int32(e.N))
		return constant(int(c.layout.start[e.N]))
	}
	k, ok := c.known[e]
	if ok && !slices.ContainsFunc(k.open, func(slot int32) bool { return c.layout.grown[slot] > k.version }) {
		c.open = append(c.open, k.open...)
		return k.term
	}
	outer := len(c.open)
	t := c.translate(e)
	c.known[e] = compiled{t, c.layout.version, append(k.open[:0], c.open[outer:]...)}
	return t
}

func (c *compiler) translate(e *ir.Expr) term {
	switch e.Op {
	case ir.OpVar:
		return c.variable(e.N)
	case ir.OpNot:
		return c.compile(e.Args[0]).mapped(func(n int) int { return 1 - n })
	case ir.OpAnd:
		return c.junction(e.Args, 0)
	case ir.OpOr:
		return c.junction(e.Args, 1)
	case ir.OpEq:
		return combined(c.compile(e.Args[0]), c.compile(e.Args[1]), func(a, b int) int { return bit(a == b) })
	case ir.OpLess:
		return combined(c.compile(e.Args[0]), c.compile(e.Args[1]), func(a, b int) int { return bit(a < b) })
	case ir.OpPlus:
		return c.compile(e.Args[0]).mapped(func(n int) int { return n + e.N })
	case ir.OpLookup:
		return c.compile(e.Args[0]).mapped(func(n int) int {
			if n < 0 || n >= len(e.Table) {
				return 0
			}
			return int(e.Table[n])
		})
	case ir.OpIf:
		return choice(c.compile(e.Args[0]), c.compile(e.Args[1]), c.compile(e.Args[2]))
	case ir.OpInFlight:
		c.open = append(c.open, int32(c.layout.slots.queue(e.N)))
		if pieces := c.layout.links[e.N]; len(pieces) > 0 {
			return term{eval: func(s packed, _ bool) int { return bit(pieces.get(s) != 0) }, reads: readsMore}
		}
		return constant(0)
	case ir.OpQuiescent:
		return term{eval: func(_ packed, rest bool) int { return bit(rest) }, reads: readsRest}
	default:
		return constant(e.N)
	}
}

// maxTableWidth keeps the truth table of a field within one word.
const maxTableWidth = 6

func (c *compiler) variable(v int) term {
	f, start, reads := c.layout.fields[v], int(c.layout.start[v]), readsMore
	if node := c.layout.owner(v); node >= 0 {
		reads = readsPart + origin(node)
	}
	if f.width > maxTableWidth {
		return term{eval: func(s packed, _ bool) int { return int(f.get(s)) ^ start }, reads: reads}
	}
	table := make([]int, 1<<f.width)
	for i := range table {
		table[i] = i ^ start
	}
	return term{field: f, table: table, reads: reads}
}

func choice(cond, then, otherwise term) term {
	switch {
	case cond.never():
		return otherwise
	case cond.isConstant():
		return then
	}
	return term{reads: cond.reads.and(then.reads).and(otherwise.reads), eval: func(s packed, rest bool) int {
		if cond.holds(s, rest) {
			return then.value(s, rest)
		}
		return otherwise.value(s, rest)
	}}
}
