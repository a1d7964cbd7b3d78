package stubborn

import "slices"

// claim says that some actors' steps are a persistent set in a state: they commute with all that can come before them.
type claim struct {
	state  int32
	actors actors
}

// hindsight returns one of the smallest persistent sets.
func (g *graph) hindsight(state int32) actors {
	var enabled []actor
	for _, e := range g.edges[state] {
		enabled = append(enabled, e.actor)
	}
	slices.Sort(enabled)
	enabled = slices.Compact(enabled)
	sets := []actors{{}}
	for size := range min(len(actors{}), len(enabled)-1) {
		var larger []actors
		for _, set := range sets {
			for _, a := range enabled {
				if size > 0 && a <= set[size-1] {
					continue
				}
				if set[size] = a; g.persistent(claim{state, set}) {
					return set
				}
				larger = append(larger, set)
			}
		}
		sets = larger
	}
	return actors{}
}

func (g *graph) persistent(c claim) bool {
	// A claim is taken to hold while it is looked into. If one fails, those that may have rested on it are forgotten.
	var assumed []claim
	var holds func(c claim) bool
	holds = func(c claim) bool {
		if answer, ok := g.known[c]; ok {
			return answer
		}
		g.known[c], assumed = true, append(assumed, c)
		g.known[c] = !slices.ContainsFunc(g.edges[c.state], func(e edge) bool {
			return !c.actors.has(e.actor) && (!g.commutes(c, e) || !holds(claim{e.to, c.actors}))
		})
		return g.known[c]
	}
	if holds(c) {
		return true
	}
	for _, c := range assumed {
		if g.known[c] {
			delete(g.known, c)
		}
	}
	return false
}

// commutes reports that the actors have the same steps after another's as before it, and that the order does not matter.
func (g *graph) commutes(c claim, other edge) bool {
	steps := func(state int32) []edge {
		return slices.DeleteFunc(slices.Clone(g.edges[state]), func(e edge) bool { return !c.actors.has(e.actor) })
	}
	return slices.EqualFunc(steps(c.state), steps(other.to), func(before, after edge) bool {
		return before.label == after.label && slices.Contains(g.edges[before.to], edge{other.actor, other.label, after.to})
	})
}
