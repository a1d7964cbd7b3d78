package search

import (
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
	always bitset
	calms  [3]bitset
	meshes []mesh
}

// mesh is the sieve for one large node.
type mesh struct {
	node  int
	tests []conjunct
	// passes has a set of questions for each part.
	passes []uint64
}

type conjunct struct {
	term
	want     bool
	question int
}

// newSieve returns one that only holds slow timers back.
func newSieve(questions int, slow []int) sieve {
	s := sieve{always: slices.Repeat(bitset{^uint64(0)}, len(newBitset(questions)))}
	for c := range s.calms {
		s.calms[c] = slices.Clone(s.always)
	}
	for _, i := range slow {
		s.calms[restless].remove(i)
	}
	return s
}

// weave adds the conjuncts of each question to the view's sieve.
func (v *view) weave(c *compiler) {
	v.woven = true
	for i := range v.questions {
		q := &v.questions[i]
		if q.seldom {
			continue
		}
		// A trigger must fail to pass for the search to skip it.
		q.negated = i >= len(v.triggers) && c.disjunctive(q.expr)
		q.exact = c.conjuncts(q.expr, !q.negated, func(t term, want bool) { v.sieve.add(conjunct{t, want, i}) })
	}
}

func (s *sieve) add(c conjunct) {
	if c.reads == readsNothing {
		if c.holds(packed{0}, false) != c.want {
			s.always.remove(c.question)
		}
		return
	}
	if c.reads == readsRest {
		for level := range s.calms {
			if c.holds(packed{0}, calm(level) == quiescent) != c.want {
				s.calms[level].remove(c.question)
			}
		}
		return
	}
	node := c.reads.node()
	if !slices.ContainsFunc(s.meshes, func(m mesh) bool { return m.node == node }) {
		s.meshes = append(s.meshes, mesh{node: node})
	}
	m := &s.meshes[slices.IndexFunc(s.meshes, func(m mesh) bool { return m.node == node })]
	m.tests = append(m.tests, c)
}

// update works the conjuncts out for the parts that are new.
func (s *sieve) update(l *layout, ps *parts) {
	size := len(s.always)
	for i := range s.meshes {
		m := &s.meshes[i]
		var open packed
		for id := len(m.passes) / size; id < ps.count(m.node); id++ {
			if open == nil {
				open = make(packed, l.openWords)
			}
			copy(l.spans[m.node].of(open), ps.get(m.node, uint32(id)))
			for range size {
				m.passes = append(m.passes, ^uint64(0))
			}
			for i := range m.tests {
				if t := &m.tests[i]; t.holds(open, false) != t.want {
					bitset(m.passes[id*size:]).remove(t.question)
				}
			}
		}
	}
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
