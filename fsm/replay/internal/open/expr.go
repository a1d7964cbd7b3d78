package open

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// expr is an ir.Expr over sets of values. Equal expressions are one pointer.
// Only OpConst, OpVar, OpLookup, OpAnd, OpOr, OpEq, OpLess and OpIf remain.
type expr struct {
	op ir.Op
	// set is a constant: several values stand for what this node cannot know.
	set   values
	slot  slot
	table [maxValues]values
	args  []*expr
	// rest and spare are scratch space for narrow, which never meets one expression within itself.
	rest, spare []cube
}

// eval returns at least the values that e can have in c.
func (e *expr) eval(c *cube) values {
	switch e.op {
	case ir.OpVar:
		return c.get(e.slot)
	case ir.OpLookup:
		return e.image(e.args[0].eval(c))
	case ir.OpAnd, ir.OpOr:
		decisive := e.decisive()
		result := (no | yes) &^ decisive
		for _, a := range e.args {
			vs := a.eval(c) & (no | yes)
			if vs == decisive {
				return decisive
			}
			result |= vs
		}
		return result
	case ir.OpEq, ir.OpLess:
		var result values
		right := e.args[1].eval(c)
		for v := range e.args[0].eval(c).all() {
			if right&e.related(v) != 0 {
				result |= yes
			}
			if right&^e.related(v) != 0 {
				result |= no
			}
		}
		return result
	case ir.OpIf:
		var result values
		cond := e.args[0].eval(c)
		if cond&yes != 0 {
			result = e.args[1].eval(c)
		}
		if cond&no != 0 {
			result |= e.args[2].eval(c)
		}
		return result
	default:
		return e.set
	}
}

func (e *expr) image(keys values) (result values) {
	for v := range keys.all() {
		result |= e.table[v]
	}
	return result
}

// decisive is the value of one operand that settles a conjunction or disjunction.
func (e *expr) decisive() values {
	if e.op == ir.OpAnd {
		return no
	}
	return yes
}

// related is the right operands for which a comparison holds when the left one is v.
func (e *expr) related(v int) values {
	if e.op == ir.OpEq {
		return only(v)
	}
	return ^below(v + 1)
}

// narrow appends the parts of c in which e has one of the wanted values.
func (e *expr) narrow(out []cube, c *cube, want values) []cube {
	switch vs := e.eval(c); {
	case vs&want == 0:
		return out
	case vs&^want == 0 || e.op == ir.OpConst:
		return append(out, *c)
	}
	switch e.op {
	case ir.OpVar:
		out = append(out, *c)
		out[len(out)-1].put(e.slot, c.get(e.slot)&want)
	case ir.OpLookup:
		var keys values
		for v := range e.args[0].eval(c).all() {
			if e.table[v]&want != 0 {
				keys |= only(v)
			}
		}
		out = e.args[0].narrow(out, c, keys)
	case ir.OpAnd, ir.OpOr:
		decisive := e.decisive()
		e.rest = append(e.rest[:0], *c)
		for _, a := range e.args {
			if want&decisive != 0 {
				out = a.narrowAll(out, e.rest, decisive)
			}
			e.rest, e.spare = a.narrowAll(e.spare[:0], e.rest, (no|yes)&^decisive), e.rest
		}
		if want&decisive == 0 {
			out = append(out, e.rest...)
		}
	case ir.OpEq, ir.OpLess:
		for v := range e.args[0].eval(c).all() {
			right := e.related(v)
			if want&yes == 0 {
				right = ^right
			}
			out = e.args[1].narrowAll(out, e.given(c, only(v)), right)
		}
	case ir.OpIf:
		out = e.args[1].narrowAll(out, e.given(c, yes), want)
		out = e.args[2].narrowAll(out, e.given(c, no), want)
	}
	return out
}

// given returns the parts of c in which the first operand has one of the values.
func (e *expr) given(c *cube, vs values) []cube {
	e.rest = e.args[0].narrow(e.rest[:0], c, vs)
	return e.rest
}

// maxParts bounds how far one condition splits a cube. Beyond it the parts are joined, which only allows more.
const maxParts = 48

func (e *expr) narrowAll(out, cs []cube, want values) []cube {
	n := len(out)
	for i := range cs {
		out = e.narrow(out, &cs[i], want)
	}
	if len(out)-n > maxParts {
		for i := n + 1; i < len(out); i++ {
			out[n].join(&out[i])
		}
		out = out[:n+1]
	}
	return out
}

// reads adds the slots that e reads to a mask.
func (e *expr) reads(mask *cube) {
	if e.op == ir.OpVar {
		mask.put(e.slot, anything)
	}
	for _, a := range e.args {
		a.reads(mask)
	}
}

// exprs makes each expression once.
type exprs map[exprKey][]*expr

type exprKey struct {
	op    ir.Op
	set   values
	slot  slot
	first *expr
}

func (xs exprs) make(e expr) *expr {
	key := exprKey{op: e.op, set: e.set, slot: e.slot}
	if len(e.args) > 0 {
		key.first = e.args[0]
	}
	for _, old := range xs[key] {
		if slices.Equal(old.args, e.args) && old.table == e.table {
			return old
		}
	}
	made := e
	xs[key] = append(xs[key], &made)
	return &made
}

func (xs exprs) constant(vs values) *expr { return xs.make(expr{op: ir.OpConst, set: vs}) }

func (xs exprs) variable(s slot) *expr { return xs.make(expr{op: ir.OpVar, slot: s}) }

// lookup applies f to the value of key.
func (xs exprs) lookup(key *expr, f func(v int) values) *expr {
	e := expr{op: ir.OpLookup, args: []*expr{key}}
	for v := range e.table {
		e.table[v] = f(v)
	}
	switch key.op {
	case ir.OpConst:
		return xs.constant(e.image(key.set))
	case ir.OpLookup:
		inner := *key
		for v, vs := range key.table {
			inner.table[v] = e.image(vs)
		}
		return xs.make(inner)
	default:
		return xs.make(e)
	}
}

// in holds if key has one of the values.
func (xs exprs) in(key *expr, vs values) *expr {
	return xs.lookup(key, func(v int) values {
		if vs&only(v) != 0 {
			return yes
		}
		return no
	})
}
