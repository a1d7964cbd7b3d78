package findings

import (
	"cmp"
	"slices"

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
	// property is the one violated or, after a hole, the gravest that then must be. It is -1 for none.
	property int
	hole     *hole
	// unsafe has the options without which the property can hold.
	unsafe choices

	// turn is the event after which the property was past saving, or -1; for a hole, the last.
	turn    int
	trigger Trigger
	// spark is the disturbance that gives the trigger, if one does.
	spark *run.Disturbance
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
	if at, firing := s.run.Blame(property); at >= 0 {
		s.blamed = s.event(at)[firing]
	}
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

func (s *showing) event(at int) trace.Event { return s.trace.Events()[at] }

// broken returns the property, or a zero one.
func (s *showing) broken() fsm.Property {
	if s.property < 0 {
		return fsm.Property{}
	}
	return s.study.System.Properties[s.property]
}

var triggers = []Trigger{NoRace, Race, Disorder, LostMessage}

func (t Trigger) demand() int { return slices.Index(triggers, t) }

// findTrigger picks the most demanding disturbance up to the turn and, among equals, the last.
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
		if d.At <= s.turn && t.demand() >= s.trigger.demand() {
			s.trigger, s.spark = t, &d
		}
	}
	if raced && s.trigger == NoRace {
		s.trigger, s.spark = Race, nil
	}
}

// key names the cause as far as this one run tells: the message that the link
// mistreated, else the row that did the damage, else the property.
func (s *showing) key() string {
	if s.trigger.demand() >= Disorder.demand() {
		fault := s.event(s.spark.At)[0]
		return faultWords[fault.Kind] + " " + fault.Event
	}
	return cmp.Or(s.blamed.Row, s.broken().Name)
}

var faultWords = map[trace.Kind]string{trace.Loss: "lost", trace.Duplicate: "duplicated", trace.Reorder: "overtaken"}

// plainer orders showings by which makes the better case: the least needed, the most harm, the shortest run.
func plainer(a, b *showing) int {
	return cmp.Or(
		cmp.Compare(a.trigger.demand(), b.trigger.demand()),
		cmp.Compare(b.broken().Severity, a.broken().Severity),
		cmp.Compare(len(a.study.departures(a.search.Choices)), len(b.study.departures(b.search.Choices))),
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
