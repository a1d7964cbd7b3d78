package search

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// A state and its mirror image are twins. With a mirror, the search stores the lesser of the two
// and expands the one that it met first, so the path to a stored state is a real and a shortest one.
//
// This is sound if twins meet the same conditions and each transition of one has its image in the
// other. The search checks the first in each state, and the second whenever it learns a reaction.

// errLopsided says that the search must be done again without the mirror.
var errLopsided = errors.New("the symmetry does not hold")

func (e *engine) lopsided() bool {
	return slices.ContainsFunc(e.workers, func(w *worker) bool { return w.lopsided })
}

// reflection is the mirror for the stored states of one layout.
type reflection struct {
	// fixed marks the bits that twins share, and facets has the owner of each other bit.
	fixed  packed
	facets [][64]*facet
}

// facet is a variable, a flag, or one piece of a number.
type facet struct {
	bits uint64
	slot int
	// from and to hold the slot and its partner. Unless the slot is
	// a number, images has the content of to for each content of from.
	from, to pieces
	images   []uint16
}

func (e *engine) newReflection() *reflection {
	l, m := e.layout, e.mirror
	r := &reflection{fixed: make(packed, l.words()), facets: make([][64]*facet, l.words())}
	own := func(owner facet) {
		for _, f := range owner.from {
			facet := owner
			facet.bits = f.bits()
			for i := range (bitset{facet.bits}).all() {
				r.facets[f.word][i] = &facet
			}
		}
	}
	for slot, f := range l.fields {
		if f.width == 0 || l.owner(slot) >= 0 {
			continue
		}
		partner, images := m.slot(slot), []uint16{0, 1}
		if slot < l.slots.vars {
			d := e.p.Vars[slot].Domain
			if partner == slot && m.values[d] == nil {
				f.cover(r.fixed)
				continue
			}
			images = make([]uint16, 1<<f.width)
			for i := range d.Values {
				images[ir.Value(i)^l.start[slot]] = uint16(m.value(d, ir.Value(i)) ^ l.start[partner])
			}
		}
		own(facet{slot: slot, from: pieces{}.with(f), to: pieces{}.with(l.fields[partner]), images: images})
	}
	for slot := len(l.fields); slot < l.slots.count(); slot++ {
		own(facet{slot: slot, from: *l.numbered(slot), to: *l.numbered(m.slot(slot))})
	}
	return r
}

// image returns the number of the twin of a queue or a part.
func (e *engine) image(slot int, number uint32) uint32 {
	s := e.layout.slots
	if slot >= s.part(0) {
		return e.parts.image(slot-s.part(0), number)
	}
	return e.queues.image(slot-s.queue(0), number)
}

// pair is what a worker keeps for a search with a mirror.
type pair struct {
	// current is the last state that was surveyed, and twin its image. Zero is its own image.
	current, twin, image packed
	// couples has each source of the stint, and then its twin.
	couples    []uint64
	twinGlance glance
	lopsided   bool
}

func (p pair) widened(words int) pair {
	p.current, p.twin, p.image = apart[uint64](words), apart[uint64](words), apart[uint64](words)
	p.couples = apart[uint64](2 * stint * words)
	return p
}

func (w *worker) couple(source int) (s, twin packed) {
	both := w.couples[2*source*w.words:]
	return both[:w.words], both[w.words:][:w.words]
}

// reflect turns image, the twin of from, into the twin of to. Its cost is that of their difference.
func (w *worker) reflect(from, to, image packed) {
	r := w.e.reflection
	for i, fixed := range r.fixed {
		differs := from[i] ^ to[i]
		image[i] ^= differs & fixed
		for differs &^= fixed; differs != 0; {
			f := r.facets[i][bits.TrailingZeros64(differs)&63]
			differs &^= f.bits
			content := f.from.get(to)
			if f.images != nil {
				content = uint32(f.images[content])
			} else {
				content = w.e.image(f.slot, content)
			}
			f.to.flip(image, f.to.get(image)^content)
		}
	}
}

// surveyTwin surveys the twin of a stored state that was met first.
func (w *worker) surveyTwin(id uint32) {
	stored, same, other := w.e.visited.at(id), w.current, w.twin
	if w.e.visited.turned.All[id] != 0 {
		same, other = other, same
	}
	w.reflect(same, stored, other)
	store(same, stored)
	s, twin := w.couple(len(w.sources))
	store(s, w.current)
	store(twin, w.twin)
	w.survey(id, s)
	w.compareConditions(&w.sources[len(w.sources)-1])
}

// lessen replaces each successor of a source, from the given word, with the lesser of it and its twin.
func (w *worker) lessen(source, at int) {
	s, twin := w.couple(source)
	for ; at < len(w.successors); at += w.words {
		next := w.successors[at:][:w.words]
		store(w.image, twin)
		w.reflect(s, next, w.image)
		turn := slices.Compare(w.image, next) < 0
		if w.turned = append(w.turned, uint8(bit(turn))); turn {
			store(next, w.image)
		}
	}
}

// compareConditions checks that what the search asks of the state just surveyed has the same answer in its twin.
func (w *worker) compareConditions(s *source) {
	v, g, twin := w.view, &w.glance, &w.twinGlance
	twin.take(w.twin)
	same := s.busy > s.from || g.holds(v.obliged) == twin.holds(v.obliged)
	twin.set(g.calm)
	for _, pair := range v.partners {
		same = same && g.holds(pair[0]) == twin.holds(pair[1])
	}
	for i, c := range v.properties {
		kind := w.e.p.Properties[i].Kind
		// What the worker alone has settled must not count, or the outcome would depend on the workers.
		if w.e.first[i].settled != never || kind == ir.AtRest && !g.rest() {
			continue
		}
		when := g.holds(c.when)
		same = same && when == twin.holds(c.when) && (!when && kind != ir.Eventually || g.holds(c.holds) == twin.holds(c.holds))
	}
	w.lopsided = w.lopsided || !same
}

// compareReactions checks that ts, the transitions of a cue in s, are the images of those of the cue's
// partner in twin. It returns the firings of those, in the order of ts, so that their rows are noted too.
func (w *worker) compareReactions(c cue, link int, s, twin *ir.State, ts []ir.Transition) [][]ir.Firing {
	m := w.e.mirror
	if c.kind == delivery {
		link = m.links[link]
	}
	images := w.interpret(m.cue(c), twin, link)
	outlines := make([]string, len(images))
	for i := range images {
		outlines[i] = w.outline(twin, &images[i], true)
	}
	w.lopsided = w.lopsided || len(ts) != len(images)
	firings := make([][]ir.Firing, len(ts))
	for i := range ts {
		j := slices.Index(outlines, w.outline(s, &ts[i], false))
		if j < 0 {
			w.lopsided = true
			return nil
		}
		firings[i], outlines[j] = images[j].Firings, ""
	}
	return firings
}

// outline is all that a result can show of a transition from s, but for its rows; or else of its image.
func (w *worker) outline(s *ir.State, t *ir.Transition, turned bool) string {
	if t.Next == nil {
		return "overflow"
	}
	p, next := w.e.p, t.Next
	var facts []string
	for i := range t.Firings {
		if f := &t.Firings[i]; isGap(f) || isOverlap(f) {
			facts = append(facts, fmt.Sprintf("%t %q", isGap(f), siteOf(p, f)))
		}
	}
	for i := range p.Properties {
		if witnesses(&p.Properties[i], t) {
			facts = append(facts, fmt.Sprint("witness ", i))
		}
	}
	for link := range p.Links {
		if p.Links[link].While == nil {
			continue
		}
		was, is := up(p, link, s), up(p, link, next)
		if was != is || !is && len(next.Links[link]) > len(s.Links[link]) {
			if turned {
				link = w.e.mirror.links[link]
			}
			facts = append(facts, fmt.Sprint("link ", link, was, is))
		}
	}
	if turned {
		next = w.e.mirror.state(next)
	}
	slices.Sort(facts)
	return fmt.Sprintln(len(facts), facts) + next.Key()
}
