package search

import (
	"math"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// calm says how little is going on in a state.
type calm uint8

const (
	restless calm = iota
	quiet         // see Program.Quiet
	quiescent
)

// sieve answers most questions of a view without opening the state. It takes a question, or its
// negation, for a conjunction. Those conjuncts that read one part alone are worked out once for each
// part, as a bit for each question. A question that fails one of them is answered.
type sieve struct {
	// always has the questions that may pass at all, and calms those that may in each degree of calm.
	always uint64
	calms  [3]uint64
	meshes []mesh
}

// sieved is how many questions a sieve has bits for.
const sieved = 64

// mesh is the sieve for one large node.
type mesh struct {
	node  int
	tests []conjunct
	// passes has a set of questions for each part.
	passes []uint64
}

type conjunct struct {
	term
	want bool
	bit  uint64
}

// newSieve returns one that only holds the given slow timers back.
func newSieve(slow uint64) sieve {
	const all = math.MaxUint64
	return sieve{always: all, calms: [...]uint64{restless: ^slow, quiet: all, quiescent: all}}
}

// weave adds the conjuncts of the view's questions to its sieve. A trigger's bit is that of its number.
func (v *view) weave(c *compiler) {
	v.woven = true
	for i, next := 0, 0; i < len(v.questions) && next < sieved; i++ {
		q := &v.questions[i]
		if q.seldom {
			continue
		}
		// A trigger must fail to pass for the search to skip it.
		q.bit, q.negated = 1<<next, i >= len(v.triggers) && c.disjunctive(q.expr)
		q.exact = c.conjuncts(q.expr, !q.negated, func(t term, want bool) { v.sieve.add(conjunct{t, want, q.bit}) })
		next++
	}
}

// fails returns the question's bit if the conjunct rules it out.
func (c *conjunct) fails(open packed, rest bool) uint64 {
	return c.bit * uint64(bit(c.holds(open, rest) != c.want))
}

func (s *sieve) add(c conjunct) {
	switch c.reads {
	case readsNothing:
		s.always &^= c.fails(packed{0}, false)
	case readsRest:
		for level := range s.calms {
			s.calms[level] &^= c.fails(packed{0}, calm(level) == quiescent)
		}
	default:
		i := slices.IndexFunc(s.meshes, func(m mesh) bool { return m.node == c.reads.node() })
		if i < 0 {
			i, s.meshes = len(s.meshes), append(s.meshes, mesh{node: c.reads.node()})
		}
		s.meshes[i].tests = append(s.meshes[i].tests, c)
	}
}

// update works the conjuncts out for the parts that are new.
func (s *sieve) update(l *layout, ps *parts) {
	if len(s.meshes) == 0 {
		return
	}
	open := make(packed, l.openWords)
	for i := range s.meshes {
		m := &s.meshes[i]
		for id := len(m.passes); id < ps.count(m.node); id++ {
			copy(l.spans[m.node].of(open), ps.get(m.node, uint32(id)))
			var failed uint64
			for i := range m.tests {
				failed |= m.tests[i].fails(open, false)
			}
			m.passes = append(m.passes, ^failed)
		}
	}
}

// pass returns the questions that the parts of a stored state let through.
func (s *sieve) pass(l *layout, state packed) uint64 {
	passed := s.always
	for i := range s.meshes {
		m := &s.meshes[i]
		passed &= m.passes[l.parts[m.node].get(state)]
	}
	return passed
}

// varying returns the operands of a junction that are not constant.
func (c *compiler) varying(e *ir.Expr) []*ir.Expr {
	return slices.DeleteFunc(slices.Clone(e.Args), func(a *ir.Expr) bool { return c.term(a).reads == readsNothing })
}

// disjunctive reports that it is the negation of e that has conjuncts.
func (c *compiler) disjunctive(e *ir.Expr) bool {
	if e.Op == ir.OpNot {
		return !c.disjunctive(e.Args[0])
	}
	if e.Op == ir.OpAnd || e.Op == ir.OpOr {
		if args := c.varying(e); len(args) == 1 {
			return c.disjunctive(args[0])
		}
	}
	return e.Op == ir.OpOr
}

// conjuncts yields terms that have the values given with them whenever e has the wanted one.
// None reads more than one origin. It reports whether they are also enough for that.
func (c *compiler) conjuncts(e *ir.Expr, want bool, yield func(term, bool)) (exact bool) {
	switch t := c.term(e); {
	case t.reads != readsMore:
		yield(t, want)
		return true
	case e.Op == ir.OpNot:
		return c.conjuncts(e.Args[0], !want, yield)
	case e.Op != ir.OpAnd && e.Op != ir.OpOr:
		return false
	}
	// As e is not constant, no constant operand decides it.
	args := c.varying(e)
	if len(args) > 1 && want != (e.Op == ir.OpAnd) {
		return false
	}
	exact = true
	for _, a := range args {
		exact = c.conjuncts(a, want, yield) && exact
	}
	return exact
}
