package random

import (
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Twins is like [System], with two servers that are claimed to be symmetric.
// In many of the systems, something is drawn apart for each, so that the claim may be false.
func Twins() *rapid.Generator[fsm.System] {
	return rapid.Custom(func(t *rapid.T) fsm.System {
		d := &drawer{t: t, twins: &tape{}}
		d.twins.flaw = d.below(2) * (1 + d.below(8))
		s := d.system()
		s.Symmetry = append(s.Symmetry, fsm.Nodes.Swap("S1", "S2"))
		if len(s.Readings) > 0 && d.oneIn(4) {
			s.Choices[s.Readings[0].Name+"@S2"] = "other"
		}
		return s
	})
}

// tape records draws, to repeat them for the other server.
type tape struct {
	recorded, playing []int
	// flaw counts down to the pair that is drawn apart.
	flaw int
}

func (t *tape) record(v int) {
	if t != nil {
		t.recorded = append(t.recorded, v)
	}
}

func (t *tape) replayed() (v int, ok bool) {
	if t == nil || len(t.playing) == 0 {
		return 0, false
	}
	v, t.playing = t.playing[0], t.playing[1:]
	return v, true
}

// twice draws something and, for twins, its mirror image.
func (d *drawer) twice(draw func()) {
	t := d.twins
	if t == nil {
		draw()
		return
	}
	t.recorded = nil
	draw()
	if t.flaw--; t.flaw != 0 {
		t.playing = t.recorded
	}
	d.nodes[1], d.nodes[2] = d.nodes[2], d.nodes[1]
	draw()
	d.nodes[1], d.nodes[2] = d.nodes[2], d.nodes[1]
}

// evenObservation draws an observation that treats twins alike.
func (d *drawer) evenObservation() fsm.Cond {
	var conds []fsm.Cond
	d.twice(func() { conds = append(conds, d.observation(true)) })
	if len(conds) == 1 {
		return conds[0]
	}
	return pick(d, fsm.Any(conds...), fsm.All(conds...))
}
