package search

// glance answers the questions of a view in one stored state. It opens the state only if it must.
type glance struct {
	e    *engine
	view *view
	s    packed
	calm calm
	// passed has the questions that the sieve lets through.
	passed bitset
	open   packed
	isOpen bool
}

func newGlance(e *engine) glance { return glance{e: e, open: apart[uint64](e.layout.openWords)} }

func (g *glance) follow(v *view) {
	if g.view = v; len(g.passed) != len(v.sieve.always) {
		g.passed = apart[uint64](len(v.sieve.always))
	}
}

// take turns to a state. Until set is called, only questions that do not depend on its calm may be asked.
func (g *glance) take(s packed) {
	g.s, g.isOpen, g.calm = s, false, restless
	sieve, passed := &g.view.sieve, g.passed
	store(passed, sieve.always)
	for i := range sieve.meshes {
		m := &sieve.meshes[i]
		passes := m.passes[int(g.e.layout.parts[m.node].get(s))*len(passed):][:len(passed)]
		for i := range passed {
			passed[i] &= passes[i]
		}
	}
}

func (g *glance) set(c calm) {
	g.calm = c
	for i, set := range g.view.sieve.calms[c] {
		g.passed[i] &= set
	}
}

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
	if passed := g.passed.has(question); q.exact || !passed {
		return passed != q.negated
	}
	if len(g.e.layout.live) == 0 {
		return q.holds(g.s, g.rest())
	}
	return q.holds(g.opened(), g.rest())
}
