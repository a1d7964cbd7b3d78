package run

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Rounds is how many times periodic timers get to expire.
const Rounds = 4

// Healing is what periodic timers do to a bad end state.
type Healing struct {
	// Mended and Broken say that some run ends with the property met, and that some run does not.
	// Both are false if the search could not tell.
	Mended, Broken bool
	// Timers names those that expired, in the order first seen.
	Timers []string
}

// Heal lets the shortest periodic timer expire and the system come to rest, for some rounds.
// A state in which the property no longer applies does not count as mended.
func (r *Run) Heal(property int) Healing {
	q := &r.p.Properties[property]
	if q.Kind == ir.Always || r.path.Loop != 0 || !r.p.Quiescent(r.end()) {
		return Healing{}
	}
	var h Healing
	broken := []*place{r.place(r.end())}
	for range Rounds {
		var started []*place
		for _, at := range broken {
			timers := r.nextPeriodic(at.State)
			h.Broken = h.Broken || len(timers) == 0
			for _, timer := range timers {
				if name := r.p.Events[r.p.Timers[timer].Event].Name; !slices.Contains(h.Timers, name) {
					h.Timers = append(h.Timers, name)
				}
				for _, t := range r.p.Expire(at.State, timer) {
					if t.Next == nil {
						return Healing{}
					}
					started = append(started, r.place(t.Next))
				}
			}
		}
		rests, ok := r.settle(started)
		if !ok {
			return Healing{}
		}
		broken = slices.DeleteFunc(rests, func(at *place) bool {
			mended := r.p.Holds(q.Holds, at.State, nil) && (q.Kind == ir.Eventually || r.p.Holds(q.When, at.State, nil))
			h.Mended = h.Mended || mended
			return mended
		})
	}
	h.Broken = h.Broken || len(broken) > 0
	return h
}

// nextPeriodic lists the periodic timers that run and wait for no shorter one.
func (w *World) nextPeriodic(s *ir.State) []int {
	running := func(t ir.Timer) bool { return t.Pace == ir.Periodic && s.Vars[t.Var] != 0 }
	var timers []int
	for i, t := range w.p.Timers {
		shorter := func(u ir.Timer) bool { return running(u) && u.Duration > 0 && u.Duration < t.Duration }
		if running(t) && !slices.ContainsFunc(w.p.Timers, shorter) {
			timers = append(timers, i)
		}
	}
	return timers
}

// settle lists where the system can come to rest. It fails on an overflow, at the horizon, and if there is no rest.
func (w *World) settle(from []*place) (rests []*place, ok bool) {
	seen := map[*place]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if seen[at] {
			continue
		}
		seen[at] = true
		queue = append(queue, w.next(at)...)
		if at.overflows || len(seen) > horizon {
			return nil, false
		} else if w.p.Quiescent(at.State) {
			rests = append(rests, at)
		}
	}
	return rests, len(rests) > 0 || len(from) == 0
}
