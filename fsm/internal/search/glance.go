package search

// glance answers the questions of a view in one stored state. It opens the state only if it must.
type glance struct {
	e    *engine
	view *view
	s    packed
	calm calm
	// passed has the questions that the sieve lets through.
	passed uint64
	open   packed
	isOpen bool
}

func newGlance(e *engine) glance { return glance{e: e, open: apart[uint64](e.layout.openWords)} }

// take turns to a state. Until set is called, only questions that do not depend on its calm may be asked.
func (g *glance) take(s packed) {
	g.s, g.isOpen, g.calm, g.passed = s, false, restless, g.view.sieve.pass(g.e.layout, s)
}

func (g *glance) set(c calm) { g.calm, g.passed = c, g.passed&g.view.sieve.calms[c] }

func (g *glance) rest() bool { return g.calm == quiescent }

func (g *glance) opened() packed {
	if !g.isOpen {
		g.isOpen = true
		g.e.open(g.s, g.open)
	}
	return g.open
}

func (g *glance) holds(question int) bool {
	q := &g.view.questions[question]
	if passed := q.bit&^g.passed == 0; q.exact || !passed {
		return passed != q.negated
	}
	if len(g.e.layout.live) == 0 {
		return q.holds(g.s, g.rest())
	}
	return q.holds(g.opened(), g.rest())
}
