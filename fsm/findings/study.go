package findings

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/findings/internal/run"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// study is one subject's sweep, and what showed in it.
type study struct {
	*Subject
	*sweep
	order    int
	programs map[*search]*ir.Program

	ambiguous, holes []*showing
	// failing has, for each property that fails under every reading, one showing for each different run.
	failing [][]*showing
}

func newStudy(order int, subject *Subject, w *sweep) (*study, error) {
	s := &study{Subject: subject, sweep: w, order: order, programs: map[*search]*ir.Program{}}
	if err := s.gather(); err != nil {
		return nil, fmt.Errorf("%s: %w", s.label(), err)
	}
	return s, nil
}

func (s *study) gather() error {
	worlds := map[*search]*run.World{}
	var err error
	follow := func(in *search, route *run.Route) *showing {
		if worlds[in] == nil && err == nil {
			if s.programs[in], err = program(s.under(in.Choices)); err == nil {
				worlds[in] = run.NewWorld(s.programs[in])
			}
		}
		if err != nil {
			return nil
		}
		r := worlds[in].Follow(route)
		if r == nil {
			err = errors.New("a stored run is not one of this system")
			return nil
		}
		t := r.Trace()
		return &showing{study: s, search: in, route: route, run: r, trace: t, events: t.Events(), property: -1}
	}
	// The first search gives the subject's conditions, whether or not anything fails in it.
	follow(s.Searches[0], &run.Route{})
	for property := range s.System.Properties {
		s.gatherViolations(property, func(in *search) *showing { return follow(in, in.Verdicts[property].Route).violating(property) })
	}
	for i, h := range s.Holes {
		s.holes = append(s.holes, follow(s.Searches[h.Search], h.Route).meeting(&s.Holes[i]))
	}
	for _, w := range worlds {
		w.Forget()
	}
	return err
}

// gatherViolations sorts the searches in which a property fails by the options that it takes to fail.
func (s *study) gatherViolations(property int, show func(*search) *showing) {
	ambiguous := func(in *search, unsafe choices) {
		if sh := show(in); sh != nil {
			sh.unsafe, s.ambiguous = unsafe, append(s.ambiguous, sh)
		}
	}
	var always []*showing
	var seen []choices
	for _, in := range s.Searches {
		if !in.fails(property) {
			continue
		}
		route := in.Verdicts[property].Route
		if sh := s.shortcut(property, in, slices.Concat(always, s.ambiguous), show); sh != nil {
			seen, s.ambiguous = append(seen, sh.unsafe), append(s.ambiguous, sh)
		}
		if slices.ContainsFunc(seen, func(c choices) bool { return c.within(in.Choices) }) {
			continue
		}
		if unsafe := s.essential(in, func(o *search) bool { return !o.passes(property, in) }); len(unsafe) > 0 {
			seen = append(seen, unsafe)
			ambiguous(in, unsafe)
		} else if len(always) < runsPerDefect && !slices.ContainsFunc(always, func(o *showing) bool { return o.route.Equal(route) }) {
			always = append(always, show(in))
			always = slices.DeleteFunc(always, func(sh *showing) bool { return sh == nil })
		}
	}
	if len(always) > 0 {
		s.failing = append(s.failing, always)
	}
	for _, in := range s.Mixed {
		if reading, all, _, own := in.Choices.mixture(); in.fails(property) && slices.Contains(s.safeApart(s.Subject, reading, all, own), property) {
			ambiguous(in, in.Choices)
		}
	}
}

// shortcut gives the run, if any, by which one changed reading opens a shorter way to break a property that the defaults
// break too. The reading must bear on what follows a race or a fault unlike those known, or the run is one of theirs less a step.
func (s *study) shortcut(property int, in *search, known []*showing, show func(*search) *showing) *showing {
	first, change := s.Searches[0], s.departures(in.Choices)
	if len(change) != 1 || !first.fails(property) || len(in.Verdicts[property].Route.Moves) >= len(first.Verdicts[property].Route.Moves) {
		return nil
	}
	sh := show(in)
	if sh == nil || sh.spark == nil || sh.trigger == NoRace || sh.run.Consults(slices.Collect(maps.Keys(change))[0]).At < sh.spark.At ||
		slices.ContainsFunc(known, func(o *showing) bool { return o.property == property && o.situation() == sh.situation() }) {
		return nil
	}
	sh.unsafe, sh.shortcut = change, true
	return sh
}

// runsPerDefect bounds the counterexamples that are analysed for one property of one subject.
const runsPerDefect = 4

// essential drops from a search's choices each one without which all searches are still alike.
// Choices that depart from the defaults are dropped last, as they are the likelier reason.
func (s *study) essential(in *search, alike func(*search) bool) choices {
	kept, departures := maps.Clone(in.Choices), s.departures(in.Choices)
	for _, departing := range []bool{false, true} {
		for _, reading := range slices.Sorted(maps.Keys(kept)) {
			if _, departs := departures[reading]; departs != departing {
				continue
			}
			delete(kept, reading)
			if slices.ContainsFunc(s.Searches, func(o *search) bool { return kept.admits(o.Choices) && !alike(o) }) {
				kept[reading] = in.Choices[reading]
			}
		}
	}
	return kept
}

func (s *study) conditions(in *search) Conditions {
	return conditions(s.under(s.departures(in.Choices)), s.programs[in], in.Consulted)
}
