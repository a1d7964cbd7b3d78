package search

import (
	"cmp"
	"slices"
)

// Spread says how many values a variable, or how many queues a link, was seen to hold.
type Spread struct {
	// One of Var and Link is -1.
	Var, Link int
	Values    int
}

// spreads counts over an even sample of the stored states, and leaves out what never changed.
func (e *engine) spreads() []Spread {
	const most = 1 << 14
	var sample []packed
	for id := 0; id < e.visited.count; id += e.visited.count/most + 1 {
		sample = append(sample, e.opened(uint32(id)))
	}
	var spreads []Spread
	measure := func(s Spread, bound int, get func(packed) int) {
		seen := newBitset(bound)
		for _, state := range sample {
			if value := get(state); !seen.has(value) {
				seen.add(value)
				s.Values++
			}
		}
		if s.Values > 1 {
			spreads = append(spreads, s)
		}
	}
	for v, f := range e.layout.fields[:len(e.p.Vars)] {
		if f.width > 0 {
			measure(Spread{Var: v, Link: -1}, 1<<f.width, func(s packed) int { return int(f.get(s)) })
		}
	}
	for link, pieces := range e.layout.links {
		if len(pieces) > 0 {
			measure(Spread{Var: -1, Link: link}, len(e.queues.known[link]), func(s packed) int { return int(pieces.get(s)) })
		}
	}
	slices.SortStableFunc(spreads, func(a, b Spread) int { return cmp.Compare(b.Values, a.Values) })
	return spreads
}
