package findings

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings/internal/run"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// showing is one run in which a cause shows: a counterexample, or the witness of a gap or overlap.
type showing struct {
	study  *study
	search *search
	route  *run.Route
	run    *run.Run
	trace  *trace.Trace
	events []trace.Event
	// property is the one violated or, after a hole, the gravest that then must be. It is -1 for none.
	property int
	hole     *hole
	// unsafe has the options without which the property can hold.
	unsafe choices
	// shortcut says that without them only this run is gone: the property then fails by a longer one.
	shortcut bool

	// turn is the event after which the property was past saving, or -1; for a hole, the last.
	turn    int
	trigger Trigger
	// spark is the disturbance that gives the trigger, if one does.
	spark *run.Disturbance
	// stimuli are the disturbances that play a part, in order.
	stimuli []run.Disturbance
	// blamed is the row that did the damage, or the gap. It may be zero.
	blamed trace.Step
}

// violating analyses a counterexample. It gives nil for nil.
func (s *showing) violating(property int) *showing {
	if s == nil {
		return nil
	}
	var raced bool
	s.property = property
	s.turn, raced = s.run.Turn(property)
	s.findTrigger(raced)
	s.blamed = s.step(s.run.Blame(property))
	aside := s.run.Aside(property, s.landmarks()...)
	s.stimuli = slices.DeleteFunc(s.run.Disturbances(), func(d run.Disturbance) bool { return slices.Contains(aside, d.At+1) })
	return s
}

// meeting analyses the witness of a hole. It gives nil for nil.
func (s *showing) meeting(h *hole) *showing {
	if s == nil {
		return nil
	}
	s.hole, s.turn = h, s.trace.Len()-1
	s.findTrigger(false)
	for _, step := range s.trace.Steps {
		if step.Event == h.Event && step.Table == h.Table && step.Gap == (h.Rows == nil) {
			s.blamed = step
		}
	}
	// A property that the search did not see fail cannot fail after the hole.
	for i, p := range s.study.System.Properties {
		if s.search.fails(i) && (s.property < 0 || p.Severity > s.broken().Severity) && s.run.Doomed(i) {
			s.property = i
		}
	}
	return s
}

func (s *showing) event(at int) trace.Event { return s.events[at] }

// step gives the step at a spot, or a zero one.
func (s *showing) step(spot run.Spot) trace.Step {
	if spot == run.Nowhere {
		return trace.Step{}
	}
	return s.events[spot.At][spot.Firing]
}

// reaction is the first step of an event that is not the environment's, if it has one.
func (s *showing) reaction(at int) trace.Step {
	e := s.event(at)
	return e[max(0, slices.IndexFunc(e, func(step trace.Step) bool { return !step.Environment }))]
}

// broken returns the property, or a zero one.
func (s *showing) broken() fsm.Property {
	if s.property < 0 {
		return fsm.Property{}
	}
	return s.study.System.Properties[s.property]
}

var triggers = []Trigger{NoRace, Race, Disorder, LostMessage}

func (t Trigger) demand() int { return slices.Index(triggers, t) }

// findTrigger picks the most demanding disturbance up to the turn and, among equals, the last, unless a timer has overtaken a message.
func (s *showing) findTrigger(raced bool) {
	s.trigger = NoRace
	for _, d := range s.run.Disturbances() {
		t := NoRace
		switch kind := s.event(d.At)[0].Kind; {
		case kind == trace.Loss:
			t = LostMessage
		case kind == trace.Duplicate || kind == trace.Reorder:
			t = Disorder
		case d.Early:
			t = Race
		}
		overtaken := t == s.trigger && s.spark != nil && s.event(s.spark.At)[0].Kind == trace.Expiry
		if d.At <= s.turn && t.demand() >= s.trigger.demand() && !overtaken {
			s.trigger, s.spark = t, &d
		}
	}
	if raced && s.trigger == NoRace {
		s.trigger, s.spark = Race, nil
	}
}

// situation says what sets the run off: the message that a link mistreated, or
// the row that met a disturbance which came early. It is empty if neither is needed.
func (s *showing) situation() string {
	switch {
	case s.trigger.demand() >= Disorder.demand():
		fault := s.event(s.spark.At)[0]
		return faultWords[fault.Kind] + " " + fault.Event
	case s.trigger == Race && s.spark != nil:
		return "race " + s.reaction(s.spark.At).Row
	case s.trigger == Race:
		return "race"
	}
	return ""
}

// place names the property, the system and the readings of a showing, as its command does.
func (s *showing) place() string {
	words := []string{prefixed("", s.broken().Name, " in ") + s.study.label()}
	for _, pair := range s.study.departures(s.search.Choices).pairs() {
		words = append(words, "--reading", pair)
	}
	return strings.Join(words, " ")
}

// opening is the row of the first disturbance that plays a part.
func (s *showing) opening() string {
	if len(s.stimuli) == 0 {
		return ""
	}
	return s.event(s.stimuli[0].At)[0].Row
}

// ingredients counts the different things that must happen to the system, besides a fault of a link.
func (s *showing) ingredients() int {
	var rows []string
	for _, d := range s.stimuli {
		rows = appendNew(rows, s.reaction(d.At).Row)
	}
	return len(rows)
}

// arrivals lists the events that take a message sent in the events first to last, later than last, at one of the nodes.
func (s *showing) arrivals(first, last int, nodes ...string) []int {
	var found []int
	for at, sent := range s.run.Senders() {
		if step := s.event(at)[0]; at > last && sent >= max(first, 0) && sent <= last && step.Kind == trace.Receive && slices.Contains(nodes, step.Node) {
			found = append(found, at)
		}
	}
	return found
}

// latecomers are the arrivals, at the node where it goes wrong, of the messages that a race has overtaken.
// Nothing depends on them, since they come too late, but that is the point of the run.
func (s *showing) latecomers() []int {
	switch {
	case s.trigger != Race || s.turn < 0:
		return nil
	case s.spark != nil:
		return s.arrivals(0, s.spark.At-1, s.blamed.Node)
	}
	return slices.DeleteFunc(s.arrivals(0, s.turn-1, s.event(s.turn)[0].Node), func(at int) bool { return at == s.turn })
}

// unheeded are the arrivals of what the crux or the blamed row sends to a node that decides the verdict, where they
// change nothing that it rests on: the other half of a disagreement between two nodes.
func (s *showing) unheeded(crux trace.Step) []int {
	var deciding []string
	for _, n := range s.run.Counterexample(s.property).End {
		if slices.ContainsFunc(slices.Concat(n.States, n.Vars), func(v trace.Value) bool { return v.Decisive }) {
			deciding = append(deciding, n.Name)
		}
	}
	aside := s.run.Aside(s.property, append(s.landmarks(), crux.Number-1)...)
	var found []int
	for _, at := range slices.Compact([]int{crux.Number - 1, s.blamed.Number - 1}) {
		found = append(found, s.arrivals(at, at, deciding...)...)
	}
	return slices.DeleteFunc(found, func(at int) bool { return !slices.Contains(aside, at+1) })
}

// crux is the step at which the text goes wrong; it may be zero. Telling says that it
// is a decision which explains the fault, and not merely where the damage was done.
func (s *showing) crux() (step trace.Step, telling bool) {
	kind, last := s.broken().Kind, len(s.events)-1
	var candidates []trace.Step
	if s.trigger == NoRace && kind == fsm.Eventually && len(s.unsafe) > 0 && s.turn >= 0 && !s.event(s.turn)[0].Environment {
		candidates = append(candidates, s.event(s.turn)[0])
	}
	for _, reading := range slices.Sorted(maps.Keys(s.unsafe)) {
		candidates = append(candidates, s.step(s.run.Consults(reading)))
	}
	switch {
	case s.trigger != NoRace || len(s.unsafe) > 0 || last < 0:
	case s.trace.Loop > 0:
		candidates = append(candidates, s.blamed)
	case s.stranded():
		return s.blamed, false
	case len(s.stimuli) == 1 && (kind == fsm.Always || s.blamed.Number == s.stimuli[0].At+1):
		return s.reaction(s.stimuli[0].At), false
	case kind == fsm.Always:
		candidates = append(candidates, s.reaction(last))
	default:
		if fork := s.step(s.run.Fork(s.property)); fork.Row != s.blamed.Row {
			candidates = append(candidates, fork)
		}
	}
	if i := slices.IndexFunc(candidates, func(c trace.Step) bool { return c.Row != "" }); i >= 0 {
		return candidates[i], true
	}
	return s.blamed, false
}

// stranded reports whether the run, with no race, comes to rest with a machine in a state that it should have left.
func (s *showing) stranded() bool {
	return s.trigger == NoRace && s.broken().Kind == fsm.Eventually && s.trace.Loop == 0 && s.blamed.To != "" && len(s.stimuli) > 0
}

var faultWords = map[trace.Kind]string{trace.Loss: "lost", trace.Duplicate: "duplicated", trace.Reorder: "overtaken"}

// plainer orders showings by which makes the better case: the least needed, the most harm, the shortest run.
func plainer(a, b *showing) int {
	return cmp.Or(
		cmp.Compare(a.trigger.demand(), b.trigger.demand()),
		cmp.Compare(len(a.study.departures(a.search.Choices)), len(b.study.departures(b.search.Choices))),
		cmp.Compare(b.broken().Severity, a.broken().Severity),
		cmp.Compare(a.ingredients(), b.ingredients()),
		cmp.Compare(a.study.order, b.study.order),
		cmp.Compare(a.trace.Len(), b.trace.Len()),
		cmp.Compare(a.property, b.property))
}

// recurs reports whether the same events, in another system, show the same fault.
func (s *showing) recurs(w *run.World) bool {
	r := w.Follow(s.route)
	switch {
	case r == nil:
		return false
	case s.hole == nil:
		return r.Violates(s.property)
	default:
		return r.EndsInHole(s.hole.Event, s.hole.Rows != nil)
	}
}
