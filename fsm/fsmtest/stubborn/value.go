package stubborn

import (
	"math"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// unknown is the value of what may change within a cone.
const unknown = math.MinInt

func (c *cone) read(v int) int {
	c.reads[v] = c.reads[v] || !c.peeking
	if c.writes[v] {
		return unknown
	}
	return int(c.s.Vars[v])
}

// write counts as a read too, since to keep a value conflicts with a change of it.
func (c *cone) write(v, value int) {
	if old := c.read(v); old != unknown && old != value {
		c.writes[v], c.grew = true, true
	}
}

// eval is Program.Eval with unknown values.
func (c *cone) eval(e *ir.Expr, in *ir.Input) int {
	switch e.Op {
	case ir.OpVar:
		return c.read(e.N)
	case ir.OpField:
		if in.Args == nil {
			return unknown
		}
	case ir.OpInFlight:
		if c.tests[e.N] = c.tests[e.N] || !c.peeking; e.N != c.held || c.takes[e.N] {
			return unknown
		}
	case ir.OpAnd:
		return c.junction(e.Args, in, 0)
	case ir.OpOr:
		return c.junction(e.Args, in, 1)
	case ir.OpQuiescent:
		// Only a spontaneous row may ask, so the message is still held.
		c.tests[c.held] = c.tests[c.held] || !c.peeking
		return 0
	case ir.OpIf:
		if cond := c.eval(e.Args[0], in); cond != unknown {
			return c.eval(e.Args[2-cond], in)
		}
		fallthrough
	default:
		known := true
		for _, arg := range e.Args {
			known = c.eval(arg, in) != unknown && known
		}
		if !known {
			return unknown
		}
	}
	// What is known has the value that it has in the state.
	return c.p.Eval(e, c.s, in)
}

func (c *cone) junction(args []*ir.Expr, in *ir.Input, decisive int) int {
	result := 1 - decisive
	for _, arg := range args {
		if value := c.eval(arg, in); value == unknown {
			result = unknown
		} else if min(value, 1) == decisive {
			return decisive
		}
	}
	return result
}
