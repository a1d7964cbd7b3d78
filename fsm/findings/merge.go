package findings

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// cause is a finding with the showings that it was merged from, the plainest first.
type cause struct {
	Finding
	showings []*showing
	// keys are those of the showings.
	keys     []string
	harmless bool
	// home is where a dead row comes nearest to being taken.
	home *study
}

func (c *cause) lead() *showing { return c.showings[0] }

func (c *cause) add(s *showing) {
	c.showings, c.keys = append(c.showings, s), appendNew(c.keys, s.key())
}

// mergeViolations merges across properties, scenarios and editions.
func mergeViolations(studies []*study) []*cause {
	var ambiguous, defective []*showing
	for _, s := range studies {
		ambiguous = append(ambiguous, s.ambiguous...)
	}
	// Those that take the fewest options found the causes; the others may join them.
	slices.SortStableFunc(ambiguous, func(a, b *showing) int { return cmp.Or(cmp.Compare(len(a.unsafe), len(b.unsafe)), plainer(a, b)) })
	ambiguities := gather(Ambiguity, ambiguous, (*cause).sharesReading)

	for _, s := range studies {
		for _, runs := range s.failing {
			// A shorter run that an unsafe option allows can hide the one that no option prevents.
			owner := func(s *showing) int {
				return slices.IndexFunc(ambiguities, func(c *cause) bool { return c.explains(s) })
			}
			if i := slices.IndexFunc(runs, func(s *showing) bool { return owner(s) < 0 }); i >= 0 {
				defective = append(defective, runs[i])
			} else {
				defective = append(defective, runs[0])
			}
		}
	}
	slices.SortStableFunc(defective, plainer)
	return slices.Concat(ambiguities, gather(Defect, defective, (*cause).sharesFault))
}

// gather puts each showing with the first cause that takes it, or starts a new one.
func gather(kind Kind, showings []*showing, takes func(*cause, *showing) bool) []*cause {
	var causes []*cause
	for _, s := range showings {
		i := slices.IndexFunc(causes, func(c *cause) bool { return takes(c, s) })
		if i < 0 {
			i, causes = len(causes), append(causes, &cause{Finding: Finding{Kind: kind}})
		}
		causes[i].add(s)
	}
	return causes
}

// explains reports whether an ambiguity's unsafe options are in force in s, and do the same damage.
func (c *cause) explains(s *showing) bool {
	return c.lead().unsafe.within(s.search.Choices) && slices.Contains(c.keys, s.key())
}

func (c *cause) sharesReading(s *showing) bool {
	unsafe := c.lead().unsafe
	if reading, _, _, _ := unsafe.mixture(); reading != "" {
		other, _, _, _ := s.unsafe.mixture()
		return reading == other
	} else if other, _, _, _ := s.unsafe.mixture(); other != "" {
		return false
	}
	sameReadings := slices.Equal(slices.Sorted(maps.Keys(unsafe)), slices.Sorted(maps.Keys(s.unsafe)))
	return maps.Equal(unsafe, s.unsafe) || c.explains(s) || sameReadings && slices.Contains(c.keys, s.key())
}

// sharesFault reports whether s does the same damage, or is set off in the same way and
// is one run with a showing of the cause: either run breaks the other's property too.
func (c *cause) sharesFault(s *showing) bool {
	return slices.Contains(c.keys, s.key()) || slices.ContainsFunc(c.showings, func(o *showing) bool {
		return o.study == s.study && o.trigger == s.trigger && o.trigger.demand() < Disorder.demand() &&
			o.circumstance() == s.circumstance() && (o.run.Violates(s.property) || s.run.Violates(o.property))
	})
}

// mergeHoles makes one gap of each table and event, and one overlap of each pair of rows.
// The states in which a gap does harm are kept apart from those in which it does none.
func mergeHoles(studies []*study) []*cause {
	var gaps, overlaps []*showing
	for _, s := range studies {
		for _, h := range s.holes {
			if h.hole.Rows == nil {
				gaps = append(gaps, h)
			} else {
				overlaps = append(overlaps, h)
			}
		}
	}
	slices.SortStableFunc(overlaps, plainer)
	slices.SortStableFunc(gaps, plainer)
	harmful := map[string]bool{}
	for _, s := range gaps {
		harmful[s.hole.place()] = harmful[s.hole.place()] || s.property >= 0
	}
	slices.SortStableFunc(gaps, func(a, b *showing) int { return cmp.Compare(min(b.property, 0), min(a.property, 0)) })
	causes := gather(Gap, gaps, func(c *cause, s *showing) bool {
		h := c.lead().hole
		return h.Table == s.hole.Table && h.Event == s.hole.Event && harmful[h.place()] == harmful[s.hole.place()]
	})
	for _, c := range causes {
		c.harmless = c.lead().property < 0
	}
	return append(causes, gather(Overlap, overlaps, func(c *cause, s *showing) bool {
		return slices.Equal(c.lead().hole.Rows, s.hole.Rows)
	})...)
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
