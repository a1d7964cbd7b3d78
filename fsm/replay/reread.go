package replay

import (
	"math/bits"
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm/replay/internal/open"
)

const (
	// reach is how many observations from a misfit an Unsure message may lie and still be blamed for it.
	reach = 8
	// transit is the longest that an Unsure message is in flight.
	transit = 3 * time.Second
	// maxRepeats is how often the request of an aside may be sent.
	maxRepeats = 5
	// maxWays bounds the search for another reading of the log.
	maxWays = 4000
)

// The costs of the assumptions. The cheapest way that fits is taken.
const (
	costLate    = 1
	costAside   = 1
	costResent  = 2
	costCrossed = 3
	costLost    = 8
	costGap     = 20
)

// way is a reading of part of the log: an order in which the node met its messages.
type way struct {
	position
	// done marks the entries of the log that have been dealt with.
	done   uint64
	cost   int
	parent *way
	// last is the entry just dealt with; assumed is what had to be assumed, of entry subject.
	last, subject int
	assumed       Kind
}

// clean reports that no earlier message is still in flight.
func (w *way) clean() bool { return w.done&(w.done+1) == 0 }

// rereader searches, cheapest first, for a way past the observation that does not fit.
type rereader struct {
	*Run
	// gap says that the misfit is a message for which there is no row. Only another order may do away with that.
	gap bool
	// hasty says that it comes too early for the timer that would explain it.
	hasty bool
	queue [][]*way
	seen  map[wayKey]int
}

type wayKey struct {
	states *open.Set
	done   uint64
}

func (r *Run) reread(misfit *open.Step) *way {
	s := &rereader{Run: r, gap: misfit.Discarded != nil, hasty: misfit.Hasty != 0, seen: map[wayKey]int{}}
	for i, before := range r.before {
		if before.states != nil {
			s.push(&way{position: before, done: 1<<i - 1})
		}
	}
	for cost := 0; cost < len(s.queue); cost++ {
		for len(s.queue[cost]) > 0 && len(s.seen) < maxWays {
			last := len(s.queue[cost]) - 1
			w := s.queue[cost][last]
			s.queue[cost] = s.queue[cost][:last]
			if w.clean() && w.done>>r.next != 0 {
				return w
			} else if s.seen[wayKey{w.states, w.done}] == cost {
				s.expand(w)
			}
		}
	}
	return nil
}

func (s *rereader) push(w *way) {
	key := wayKey{w.states, w.done}
	if cost, ok := s.seen[key]; ok && cost <= w.cost {
		return
	}
	s.seen[key] = w.cost
	for len(s.queue) <= w.cost {
		s.queue = append(s.queue, nil)
	}
	s.queue[w.cost] = append(s.queue[w.cost], w)
}

// expand tries each entry that can come next: the messages to the node that have not arrived, up to the next one from it.
func (s *rereader) expand(w *way) {
	var flying []int
	for i := bits.TrailingZeros64(^w.done); i < len(s.log); i++ {
		if w.done&(1<<i) != 0 {
			continue
		}
		if next, ok := s.overtake(w, flying, i); ok {
			s.take(next, i)
		}
		if s.log[i].Message.s.Sent {
			if exchange := s.aside(i); exchange != 0 && exchange&w.done == 0 && len(flying) == 0 {
				s.push(&way{position: w.position, done: w.done | exchange, cost: w.cost + costAside, parent: w, last: i})
			}
			return
		}
		flying = append(flying, i)
	}
}

// aside marks the entries of an exchange that the node may start at any time: a request at entry i, any repeats, and the answer.
func (s *rereader) aside(i int) (entries uint64) {
	request := s.log[i].Message.s
	answer, ok := s.judge.asides[request.Name()]
	for k := i; ok && k < len(s.log) && k <= i+reach; k++ {
		switch m := s.log[k].Message.s; {
		case m.Link != request.Link:
		case m.Name() == answer:
			return entries | 1<<k
		case m.Name() == request.Name() && bits.OnesCount64(entries) < maxRepeats && !s.hasty:
			entries |= 1 << k
		case m.Sent:
			return 0
		}
	}
	return 0
}

// overtake prepares to deal with entry i while the flying ones have not arrived.
func (s *rereader) overtake(w *way, flying []int, i int) (next way, ok bool) {
	next = way{position: w.position, done: w.done | 1<<i, cost: w.cost, parent: w, last: i}
	for _, k := range flying {
		in, by := &s.log[k], &s.log[i]
		sameLink := in.Message.s.Link == by.Message.s.Link && in.Message.s.SamePeer(by.Message.s)
		switch {
		case in.Delivery == Late:
			next.cost += costLate
		case in.Delivery == Prompt && sameLink && !s.due(&w.position, by), sameLink && !by.Message.s.Sent,
			k < s.next-reach, i-k > reach, in.Timed && by.Timed && by.Time-in.Time > transit,
			(i < s.next || sameLink) && s.opens(i):
			return next, false
		default:
			next.cost += costCrossed
			if sameLink {
				next.assumed, next.subject = Crossed, k
			}
		}
	}
	return next, true
}

// opens reports whether entry i is the first message from the node, or follows only what may be asides. As nothing is known of what went
// before it, any earlier message could have crossed it, and that would explain too much.
func (s *rereader) opens(i int) bool {
	return !s.spoken && !slices.ContainsFunc(s.log[:i], func(e entry) bool { return e.Message.s.Sent && s.judge.asides[e.Message.s.Name()] == "" })
}

func (s *rereader) take(w way, i int) {
	o := &s.log[i].Observation
	frozen := s.judge.frozen(&w.position, o)
	if o.Delivery == Late || w.parent.done>>i != 0 {
		frozen = 0 // It is not known when the message arrived.
	}
	step := s.step(&w.position, o, frozen)
	branch := func(at position, cost int, assumed Kind) {
		next := w
		next.position, next.cost = at, w.cost+cost
		if assumed != "" {
			next.assumed, next.subject = assumed, i
		}
		s.push(&next)
	}
	if step.To != nil {
		branch(w.after(step, step.To, o), 0, "")
	}
	if o.Message.s.Sent || s.gap {
		return
	}
	// Some state lacks a row for nearly any message, so a gap at the very first would explain too much.
	if step.Discarded != nil && (o.Delivery == Late || i >= s.next-reach && (i > 0 || s.judge.first == s.judge.node.Start())) {
		branch(w.after(step, step.Discarded, o), costGap, Gap)
	}
	if step.Ignored != nil && o.Delivery == Late {
		branch(w.after(step, step.Ignored, o), costLate, "")
	}
	if o.Delivery != Late && i >= s.next-reach {
		at := w.position
		at.heard |= o.Message.s.Link
		if k := s.repeat(i); k >= 0 && s.log[k].Time-o.Time > transit {
			branch(at, costResent, Lost)
		} else if k >= 0 || s.seemsLost(&at, i) {
			branch(at, costLost, Lost)
		}
	}
}

// repeat finds the last other copy of entry i that the node did not answer in between, or -1.
func (s *rereader) repeat(i int) int {
	for k, first := s.answer(i, +1)-1, s.answer(i, -1)+1; k >= first; k-- {
		if k != i && s.log[k].Message.s.Repeats(s.log[i].Message.s) {
			return k
		}
	}
	return -1
}

// seemsLost reports whether the node behaves as if it never had entry i. It falls silent, or turns to
// another peer, or repeats itself before it can have given up and tried afresh.
func (s *rereader) seemsLost(at *position, i int) bool {
	in := &s.log[i]
	before, after := s.answer(i, -1), s.answer(i, +1)
	if after == len(s.log) || !s.log[after].Message.s.SamePeer(in.Message.s) {
		return in.Delivery != Prompt
	}
	repeat := &s.log[after]
	if before < 0 || repeat.Message.s.Name() != s.log[before].Message.s.Name() {
		return false
	} else if in.Delivery == Prompt {
		return s.due(at, repeat)
	}
	return !repeat.Timed || s.running(at, repeat, func(elapsed, d time.Duration) bool { return elapsed <= 2*d+slack(d) })
}

// due reports whether a timer runs out at the time of e.
func (s *rereader) due(at *position, e *entry) bool {
	return s.running(at, e, func(elapsed, d time.Duration) bool { return (elapsed - d).Abs() <= slack(d) })
}

// running reports whether the time from the start of some timer until e fits its duration.
func (s *rereader) running(at *position, e *entry, fits func(elapsed, duration time.Duration) bool) bool {
	for _, c := range at.clocks {
		for i, t := range s.judge.node.Timers {
			if e.Timed && c.timers&(1<<i) != 0 && t.Duration > 0 && fits(e.Time-c.start, t.Duration) {
				return true
			}
		}
	}
	return false
}

// answer finds the nearest message from the node on the link of entry i, in one direction, or else the index beyond the log.
func (s *rereader) answer(i, direction int) int {
	k := i + direction
	for k >= 0 && k < len(s.log) && (!s.log[k].Message.s.Sent || s.log[k].Message.s.Link != s.log[i].Message.s.Link) {
		k += direction
	}
	return k
}

// adopt makes a way the run's own, and reports what it assumes.
func (r *Run) adopt(w *way) {
	var steps []*way
	root := w
	for ; root.parent != nil; root = root.parent {
		steps = append(steps, root)
	}
	r.next = bits.Len64(w.done)
	r.before = r.before[:bits.Len64(root.done)]
	for _, at := range slices.Backward(steps) {
		if at.parent.clean() {
			r.mark(bits.Len64(at.parent.done), at.parent.position)
		}
		if at.assumed == "" || r.log[at.subject].told {
			continue
		}
		r.log[at.subject].told = true
		f := r.findingAt(at.assumed, at.subject)
		switch at.assumed {
		case Crossed:
			f.Other = r.log[at.last].Place
		case Gap:
			f.step, f.previous = at.step, at.parent.step
		}
		r.report(f)
	}
	r.at = w.position
}
