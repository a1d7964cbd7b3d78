package replay

import (
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/replay/internal/open"
)

// A run judges an observation once it has seen so many more, and can go back over so many to read them another way.
const lookahead, history = 20, 12

// stride is how many observations leave the log at a time.
const stride = 4

// Run judges one trace. It takes constant memory.
type Run struct {
	judge  *Judge
	report func(Finding)
	// log holds the last observations that were judged, then from next on those that wait.
	log  []entry
	next int
	// before has the position before each observation that was judged or is in hand.
	// One has no states if an earlier message was in flight there.
	before   []position
	at       position
	observed open.Links
	// spoken says that a message from the node has left the log.
	spoken bool
}

type entry struct {
	Observation
	// told says that an assumption about the observation has been reported.
	told bool
}

// Follow starts a trace. Findings come some observations late, and the last ones from [Run.End].
func (j *Judge) Follow(report func(Finding)) *Run {
	return &Run{judge: j, report: report, at: position{states: j.first}}
}

// Add appends an observation to the trace.
func (r *Run) Add(o Observation) {
	if r.next >= history+stride {
		r.forget(r.next - history)
	}
	if len(r.log) == cap(r.log) {
		r.log = append(make([]entry, 0, min(2*len(r.log)+stride, history+stride+lookahead+1)), r.log...)
	}
	r.log = append(r.log, entry{Observation: o})
	r.observed |= o.Message.s.Link
	if len(r.log)-r.next > lookahead {
		r.advance()
	}
}

// End judges what is left of the trace.
func (r *Run) End() {
	for r.next < len(r.log) {
		r.advance()
	}
	r.forget(r.next)
}

func (r *Run) forget(n int) {
	r.spoken = r.spoken || slices.ContainsFunc(r.log[:n], func(e entry) bool { return e.Message.s.Sent })
	r.log, r.before, r.next = slices.Delete(r.log, 0, n), slices.Delete(r.before, 0, min(n, len(r.before))), r.next-n
}

// advance judges the next observation, and more if they must be read out of order.
func (r *Run) advance() {
	r.mark(r.next, r.at)
	o := &r.log[r.next].Observation
	step := r.step(&r.at, o, r.judge.frozen(&r.at, o))
	if step.To != nil {
		if step.Hasty != 0 {
			r.report(r.early(Hasty, step))
		}
		r.move(step, step.To)
		return
	}
	if way := r.reread(step); way != nil {
		if step.Hasty != 0 {
			r.report(r.early(Hasty, step))
		}
		r.adopt(way)
		return
	}
	if step.Discarded != nil {
		r.report(r.finding(Gap, step))
		r.restart()
		return
	}
	if untimed := r.step(&r.at, o, 0); untimed.To != nil && o.Timed {
		r.report(r.early(Early, step))
		r.move(untimed, untimed.To)
		r.seal()
		return
	}
	r.report(r.finding(Deviation, step))
	r.restart()
}

// mark records the position before observation i.
func (r *Run) mark(i int, p position) {
	if i >= cap(r.before) {
		r.before = append(make([]position, 0, max(i+1, min(2*i+stride, history+stride))), r.before...)
	}
	for len(r.before) <= i {
		r.before = append(r.before, position{})
	}
	r.before[i] = p
}

func (r *Run) move(step *open.Step, states *open.Set) {
	r.at = r.at.after(step, states, &r.log[r.next].Observation)
	r.next++
}

// restart picks the trace up again at the observation in hand, as if it began there.
func (r *Run) restart() {
	r.at = position{states: r.judge.node.Anywhere()}
	if step := r.step(&r.at, &r.log[r.next].Observation, 0); step.To != nil && r.log[r.next].Message.s.Sent {
		r.move(step, step.To)
	} else {
		r.next++
	}
	r.seal()
}

// seal keeps what has been reported from being read another way.
func (r *Run) seal() {
	r.before = r.before[:0]
}

func (r *Run) finding(kind Kind, step *open.Step) Finding {
	f := r.findingAt(kind, r.next)
	f.step, f.previous = step, r.at.step
	if r.next > 0 {
		f.Other = r.log[r.next-1].Place
	}
	return f
}

func (r *Run) findingAt(kind Kind, i int) Finding {
	return Finding{Kind: kind, Observation: r.log[i].Observation, Other: -1, judge: r.judge}
}

// early blames the timer whose expiry would send the message or, if it takes more steps than that, the one started last.
func (r *Run) early(kind Kind, step *open.Step) Finding {
	f := r.finding(kind, step)
	timers := step.Hasty
	if timers == 0 {
		timers = step.Frozen
	}
	for _, c := range slices.Backward(r.at.clocks[:]) {
		if running := c.timers & timers; running != 0 {
			t := r.judge.node.Timers[bits.TrailingZeros32(uint32(running))]
			f.Timer, f.Duration, f.Elapsed, f.Other = t.Name, t.Duration, r.log[r.next].Time-c.start, c.place
		}
	}
	return f
}
