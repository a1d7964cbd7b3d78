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

// reflection is the mirror for the packed states of one layout.
type reflection struct {
	// fixed marks the bits that twins share, and parts has the owner of each other bit.
	fixed packed
	parts [][64]*part
}

// part is a variable, or one piece of a link.
type part struct {
	bits uint64
	// link is -1 for a variable, of which images has the content of to for each content of from.
	link     int
	from, to field
	images   []uint16
}

func (e *engine) newReflection() *reflection {
	l, m := e.layout, e.mirror
	r := &reflection{fixed: make(packed, l.words()), parts: make([][64]*part, l.words())}
	own := func(p *part) {
		p.bits = p.from.mask << p.from.shift
		for i := range p.from.width {
			r.parts[p.from.word][p.from.shift+i] = p
		}
	}
	for v, f := range l.vars {
		d, partner := e.p.Vars[v].Domain, m.vars[v]
		if f.width == 0 || partner == v && m.values[d] == nil {
			f.cover(r.fixed)
			continue
		}
		images := make([]uint16, 1<<f.width)
		for i := range d.Values {
			images[ir.Value(i)^l.start[v]] = uint16(m.value(d, ir.Value(i)) ^ l.start[partner])
		}
		own(&part{link: -1, from: f, to: l.vars[partner], images: images})
	}
	for link, pieces := range l.links {
		for _, f := range pieces {
			own(&part{link: link, from: f})
		}
	}
	return r
}

// pair is what a worker keeps for a search with a mirror.
type pair struct {
	// current is the state in hand, and twin its image. Zero is its own image.
	current, twin, image packed
	lopsided             bool
}

// reflect turns image, the twin of from, into the twin of to. Its cost is that of their difference.
func (w *worker) reflect(from, to, image packed) {
	r, links := w.e.reflection, w.e.layout.links
	for i, fixed := range r.fixed {
		differs := from[i] ^ to[i]
		image[i] ^= differs & fixed
		for differs &^= fixed; differs != 0; {
			p := r.parts[i][bits.TrailingZeros64(differs)&63]
			if differs &^= p.bits; p.link < 0 {
				p.to.flip(image, p.to.get(image)^uint64(p.images[to[i]>>(p.from.shift&63)&p.from.mask]))
				continue
			}
			partner := links[w.e.mirror.links[p.link]]
			partner.flip(image, partner.get(image)^w.e.queues.image(p.link, links[p.link].get(to)))
		}
	}
}

// imageFits reports whether the layout has room for the twin of a queue, if there is one.
func (w *worker) imageFits(link int, queue uint32) bool {
	m := w.e.mirror
	return m == nil || w.e.layout.links[m.links[link]].fits(w.e.queues.image(link, queue))
}

// expandTwin expands the twin of a stored state that was met first, and lists the lesser twin of each successor.
func (w *worker) expandTwin(id uint32) {
	stored, same, other := w.e.visited.at(id), w.current, w.twin
	if w.e.visited.turned.All[id] != 0 {
		same, other = other, same
	}
	w.reflect(same, stored, other)
	store(same, stored)
	at := len(w.successors)
	w.compareConditions(w.expand(w.current))
	if len(w.needs) > 0 {
		return
	}
	for ; at < len(w.successors); at += w.words {
		next := w.successors[at:][:w.words]
		store(w.image, w.twin)
		w.reflect(w.current, next, w.image)
		turn := slices.Compare(w.image, next) < 0
		if w.turned = append(w.turned, uint8(bit(turn))); turn {
			store(next, w.image)
		}
	}
}

// compareConditions checks that what the search asks of the current state has the same answer in its twin.
func (w *worker) compareConditions(rest bool) {
	v, s, twin := w.view, w.current, w.twin
	same := len(w.busy) > 0 || v.obliged.holds(s, false) == v.obliged.holds(twin, false)
	for i := range v.partners {
		same = same && v.partners[i][0].holds(s, rest) == v.partners[i][1].holds(twin, rest)
	}
	for i := range v.properties {
		c, kind := &v.properties[i], w.e.p.Properties[i].Kind
		// What the worker alone has settled must not count, or the outcome would depend on the workers.
		if w.e.first[i].settled != never || kind == ir.AtRest && !rest {
			continue
		}
		when := c.when.holds(s, rest)
		same = same && when == c.when.holds(twin, rest) &&
			(!when && kind != ir.Eventually || c.holds.holds(s, rest) == c.holds.holds(twin, rest))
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
	for link, vars := range w.footprints.while {
		if vars == nil {
			continue
		}
		touched := len(next.Links[link]) > len(s.Links[link])
		for v := range vars.all() {
			touched = touched || next.Vars[v] != s.Vars[v]
		}
		if touched && !p.Holds(p.Links[link].While, next, nil) {
			if turned {
				link = w.e.mirror.links[link]
			}
			facts = append(facts, fmt.Sprint("down ", link))
		}
	}
	if turned {
		next = w.e.mirror.state(next)
	}
	slices.Sort(facts)
	return fmt.Sprintln(len(facts), facts) + next.Key()
}
