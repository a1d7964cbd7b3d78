package replay

import (
	"time"

	"github.com/gmmcheck/gmmcheck/fsm/replay/internal/open"
)

// position is what is known of the node between two observations.
type position struct {
	states *open.Set
	// step led here; it is nil at the start and after a deviation.
	step  *open.Step
	heard open.Links
	// time is that of the observation before, if timed is set.
	timed bool
	time  time.Duration
	// clocks are the last starts of timers, the latest first. To forget one only allows more.
	clocks [2]clock
}

type clock struct {
	timers open.Timers
	place  int
	start  time.Duration
}

// slack is how far from its declared duration a timer may seem to run, seen across a link with jitter.
func slack(d time.Duration) time.Duration { return d / 5 }

// frozen returns the timers that cannot have expired by the time of o.
func (j *Judge) frozen(p *position, o *Observation) (frozen open.Timers) {
	if !o.Timed && o.Delivery == Prompt && !o.Message.s.Sent && p.step != nil {
		return p.step.Started
	}
	for _, c := range p.clocks {
		for i := 0; o.Timed && c.timers>>i != 0; i++ {
			if d := j.node.Timers[i].Duration; c.timers&(1<<i) != 0 && o.Time >= c.start && o.Time-c.start < d-slack(d) {
				frozen |= 1 << i
			}
		}
	}
	return frozen
}

// step takes o from p. A node may get anything on a link until the first message is seen there.
func (r *Run) step(p *position, o *Observation, frozen open.Timers) *open.Step {
	return r.judge.node.Step(p.states, open.Context{Observed: r.observed, Heard: p.heard, Frozen: frozen}, o.Message.s)
}

// after returns the position in the given states that a step leads to.
func (p position) after(step *open.Step, states *open.Set, o *Observation) position {
	p.states, p.step, p.heard = states, step, p.heard|o.Message.s.Link
	if o.Timed && states == step.To {
		if p.timed {
			p.wind(clock{step.Recent, o.Place, p.time})
		}
		p.wind(clock{step.Started, o.Place, o.Time})
	}
	p.time, p.timed = o.Time, o.Timed && o.Delivery != Late
	return p
}

func (p *position) wind(c clock) {
	if c.timers == 0 {
		return
	} else if p.clocks[0].timers&^c.timers != 0 {
		p.clocks[1] = p.clocks[0]
	}
	p.clocks[1].timers &^= c.timers
	p.clocks[0] = c
}
