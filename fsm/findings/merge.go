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

// cause is a finding with the showings that it was merged from, the plainest first.
type cause struct {
	Finding
	showings []*showing
	harmless bool
	// home is where a dead row comes nearest to being taken.
	home *study
}

func (c *cause) lead() *showing { return c.showings[0] }

// mergeViolations merges across properties, scenarios and editions.
func mergeViolations(studies []*study) []*cause {
	var ambiguous, defective []*showing
	for _, s := range studies {
		ambiguous = append(ambiguous, s.ambiguous...)
	}
	for _, s := range studies {
		for _, runs := range s.failing {
			// A shorter run that an unsafe option allows can hide the one that no option prevents.
			i := slices.IndexFunc(runs, func(s *showing) bool { return !slices.ContainsFunc(ambiguous, s.explainedBy) })
			defective = append(defective, runs[max(i, 0)])
		}
	}
	defects := connect(Defect, defective, sameFault)
	var ambiguities []*cause
	for _, c := range connect(Ambiguity, ambiguous, sameAmbiguity) {
		// A reading that only picks which way a race goes wrong is no cause of its own.
		if i := slices.IndexFunc(defects, c.facetOf); i >= 0 {
			defects[i].showings = append(defects[i].showings, c.showings...)
		} else {
			ambiguities = append(ambiguities, c)
		}
	}
	return slices.Concat(ambiguities, defects)
}

// connect makes a cause of each set of showings that are joined, directly or through others.
func connect(kind Kind, showings []*showing, joined func(a, b *showing) bool) []*cause {
	var causes []*cause
	left := slices.SortedStableFunc(slices.Values(showings), plainer)
	for len(left) > 0 {
		set := []*showing{left[0]}
		left = left[1:]
		for i := 0; i < len(set); i++ {
			left = slices.DeleteFunc(left, func(s *showing) bool {
				is := joined(set[i], s)
				if is {
					set = append(set, s)
				}
				return is
			})
		}
		slices.SortStableFunc(set[1:], plainer)
		causes = append(causes, &cause{Finding: Finding{Kind: kind}, showings: set})
	}
	return causes
}

// explainedBy reports whether an ambiguity's unsafe options are in force in s, and do the same damage in the same situation.
func (s *showing) explainedBy(a *showing) bool {
	return a.unsafe.within(s.search.Choices) && a.situation() == s.situation() && a.sameDamage(s)
}

func (s *showing) sameDamage(o *showing) bool {
	return s.blamed.Row != "" && s.blamed.Row == o.blamed.Row
}

func (s *showing) sameProperty(o *showing) bool { return s.broken().Name == o.broken().Name }

// alsoBreaks reports whether the run of s breaks the property of another showing of the same study.
func (s *showing) alsoBreaks(o *showing) bool {
	return s.study == o.study && s.run.Violates(o.property)
}

// sameFault joins runs that are set off alike. That is enough after a fault of a link; a race must also have
// an effect in common; and runs that take neither are told apart by everything but their damage.
func sameFault(a, b *showing) bool {
	switch {
	case a.situation() != b.situation():
		return a.hurries(b) || b.hurries(a)
	case a.trigger.demand() >= Disorder.demand():
		return true
	case a.trigger == Race:
		return a.sameProperty(b) || a.sameDamage(b) || a.alsoBreaks(b) || b.alsoBreaks(a)
	case a.alsoBreaks(b) && b.alsoBreaks(a):
		return true
	case a.broken().Kind == fsm.AtRest && b.broken().Kind == fsm.AtRest:
		return a.sameDamage(b) || a.sameProperty(b) && a.blamed.Row == b.blamed.Row && a.opening() == b.opening()
	default:
		return a.sameProperty(b) && (a.sameDamage(b) || a.opening() == b.opening())
	}
}

// hurries reports whether s is a race that adds nothing to a fault that needs none: it has that fault's one disturbance, and its damage.
func (s *showing) hurries(calm *showing) bool {
	return s.trigger == Race && calm.trigger == NoRace && len(calm.stimuli) == 1 &&
		slices.ContainsFunc(s.stimuli, func(d run.Disturbance) bool {
			event := s.event(d.At)
			atOnce := slices.EqualFunc(event, calm.event(calm.stimuli[0].At), func(a, b trace.Step) bool { return !a.Environment || a.Row == b.Row }) &&
				slices.ContainsFunc(event, func(step trace.Step) bool { return step.Row == calm.blamed.Row })
			return event[0].Row == calm.opening() && (atOnce || s.sameProperty(calm) && s.sameDamage(calm))
		})
}

// sameAmbiguity joins runs that rest on the same options, and that break the same property or are set off alike.
func sameAmbiguity(a, b *showing) bool {
	one, _, _, _ := a.unsafe.mixture()
	other, _, _, _ := b.unsafe.mixture()
	switch {
	case one != "" || other != "":
		return one == other
	case a.unsafe.within(b.unsafe) || b.unsafe.within(a.unsafe):
		return a.sameProperty(b) && maps.Equal(a.unsafe, b.unsafe) && (a.trigger == b.trigger || a.broken().Kind == fsm.Eventually) ||
			a.situation() == b.situation() && (a.trigger != NoRace || a.alsoBreaks(b))
	default:
		// Two options of one reading may do the same damage.
		return slices.Equal(slices.Sorted(maps.Keys(a.unsafe)), slices.Sorted(maps.Keys(b.unsafe))) && a.situation() == b.situation() && a.sameDamage(b)
	}
}

// facetOf reports whether the cause's plainest run is a race that is a defect in the same system.
func (c *cause) facetOf(defect *cause) bool {
	s := c.lead()
	reading, _, _, _ := s.unsafe.mixture()
	return reading == "" && s.trigger == Race && slices.ContainsFunc(defect.showings, func(o *showing) bool {
		return o.study == s.study && o.situation() == s.situation()
	})
}

// mergeHoles makes one gap of each table and event, and one overlap of each pair of rows.
// The states in which a gap does harm are kept apart from those in which it does none.
func mergeHoles(studies []*study) []*cause {
	var gaps, overlaps []*showing
	harmful := map[string]bool{}
	for _, s := range studies {
		for _, h := range s.holes {
			if h.hole.Rows != nil {
				overlaps = append(overlaps, h)
				continue
			}
			gaps = append(gaps, h)
			harmful[h.hole.place()] = harmful[h.hole.place()] || h.property >= 0
		}
	}
	causes := connect(Gap, gaps, func(a, b *showing) bool {
		return a.hole.Table == b.hole.Table && a.hole.Event == b.hole.Event && harmful[a.hole.place()] == harmful[b.hole.place()]
	})
	for _, c := range causes {
		slices.SortStableFunc(c.showings, func(a, b *showing) int { return cmp.Compare(min(b.property, 0), min(a.property, 0)) })
		c.harmless = c.lead().property < 0
	}
	return append(causes, connect(Overlap, overlaps, func(a, b *showing) bool { return slices.Equal(a.hole.Rows, b.hole.Rows) })...)
}

// within reports whether o makes each of c's choices.
func (c choices) within(o choices) bool {
	for reading, option := range c {
		if o[reading] != option {
			return false
		}
	}
	return true
}

// mixture takes apart choices that give one node its own option. The reading is empty for any others.
func (c choices) mixture() (reading, all, node, own string) {
	for key, option := range c {
		if reading, node, ok := strings.Cut(key, "@"); ok {
			return reading, c[reading], node, option
		}
	}
	return "", "", "", ""
}
