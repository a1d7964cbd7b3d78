package findings

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Compare surveys the subjects without and with the amendments. It leaves out, with a caveat,
// the subjects that the amendments do not fit; it is an error if they fit none.
//
// A finding is introduced if a property fails where it did not, if a harmful gap or an overlap is new, or if
// a row that the amendments leave alone is no longer reached. One is fixed if its plainest showing is gone, in a
// search that reaches as much as before; its [Fix] then names any other systems in which it remains.
func Compare(ctx context.Context, subjects []Subject, o Options, amendments ...fsm.Amendment) (*Diff, error) {
	if len(amendments) == 0 {
		return nil, errors.New("there is no amendment to compare")
	}
	d := &Diff{Format: Format, Rows: []RowChange{}, Fixed: []Finding{}, Introduced: []Finding{}, Left: []Finding{}}
	for _, a := range amendments {
		d.Amendments = append(d.Amendments, a.Name)
	}
	var sides [2][]Subject
	var misfit error
	for _, s := range subjects {
		amended := s.amended(amendments)
		if _, err := amended.System.Build(); err != nil {
			misfit = cmp.Or(misfit, fmt.Errorf("%s: %w", s.label(), err))
			continue
		}
		sides[0], sides[1] = append(sides[0], s), append(sides[1], amended)
		for _, change := range changedRows(s.System, amended.System) {
			if !slices.ContainsFunc(d.Rows, func(c RowChange) bool { return c.ID == change.ID }) {
				d.Rows = append(d.Rows, change)
			}
		}
	}
	if misfit != nil && len(sides[0]) == 0 {
		return nil, misfit
	} else if misfit != nil {
		o.Whole = false
		d.Caveats = append(d.Caveats, fmt.Sprintf("%d of the %d systems are left out, as the change does not fit them; the first is %v.",
			len(subjects)-len(sides[0]), len(subjects), misfit))
	}
	v := newSurveyor(o)
	var derived [2]*derivation
	for i, side := range sides {
		sweeps, err := v.sweepAll(ctx, side)
		if err == nil {
			derived[i], err = v.derive(side, sweeps)
		}
		if err != nil {
			return nil, err
		}
	}
	d.sort(derived[0], derived[1])
	return d, nil
}

// amended returns the subject with amendments. Its command can name only those that are among its Repairs.
func (s Subject) amended(amendments []fsm.Amendment) Subject {
	s.System = s.under(nil, amendments...)
	for _, a := range amendments {
		if s.Command != nil && slices.ContainsFunc(s.Repairs, func(r fsm.Amendment) bool { return r.Name == a.Name }) {
			s.Command = slices.Concat(s.Command, []string{"--amend", a.Name})
		} else {
			s.Command = nil
		}
	}
	return s
}

func (d *Diff) sort(before, after *derivation) {
	d.Complete = before.complete() && after.complete()
	d.Caveats = append(d.Caveats, after.caveats()...)
	if !before.complete() {
		d.Caveats = append(d.Caveats, "A search without the change was cut short, so a fault that it missed does not count as introduced.")
	}
	for _, c := range after.causes {
		switch {
		case c.harmless:
		case !c.newTo(before, d.Rows):
			d.Left = append(d.Left, c.Finding)
		case c.latent(d.Rows):
			d.Uncovered = append(d.Uncovered, c.Finding)
		default:
			d.Introduced = append(d.Introduced, c.Finding)
		}
	}
	for _, c := range before.causes {
		switch {
		case c.harmless:
		case c.survives(after):
			if !slices.ContainsFunc(after.causes, c.continuesAs) {
				d.Left = append(d.Left, c.Finding)
			}
		case c.searchedAgain(after):
			c.Fixes = []Fix{{Amendment: strings.Join(d.Amendments, " and "), Remains: c.remains(after)}}
			d.Fixed = append(d.Fixed, c.Finding)
		default:
			d.Undecided = append(d.Undecided, c.Finding)
		}
	}
}

// newTo reports whether the cause shows where the searches before the change prove that it did not.
// If so, the finding is described again by that showing.
func (c *cause) newTo(before *derivation, changed []RowChange) bool {
	if c.Kind == DeadRow {
		return before.complete() && slices.ContainsFunc(c.Rows, func(id string) bool {
			return before.took(id) && !slices.ContainsFunc(changed, func(r RowChange) bool { return r.ID == id })
		})
	}
	i := slices.IndexFunc(c.showings, func(s *showing) bool {
		was := before.studies[s.study.order]
		if s.hole == nil {
			old := was.counterparts(s.search)
			return len(old) > 0 && !slices.ContainsFunc(old, func(o *search) bool { return !o.Complete || o.fails(s.property) })
		}
		known := func(o *study) bool { return slices.ContainsFunc(o.Holes, s.hole.same) }
		return (c.Kind == Overlap || s.property >= 0) && was.cutShort() == nil && !slices.ContainsFunc(before.studies, known)
	})
	if i > 0 {
		id := c.ID
		c.showings[0], c.showings[i] = c.showings[i], c.showings[0]
		c.describe()
		c.ID = id
	}
	return i >= 0
}

// latent reports whether each run of the cause needs an option other than the default, and goes wrong in a row
// of that option which the change leaves alone.
func (c *cause) latent(changed []RowChange) bool {
	return c.Kind == Ambiguity && !slices.ContainsFunc(c.showings, func(s *showing) bool {
		return !slices.ContainsFunc(slices.Collect(maps.Keys(s.study.departures(s.unsafe))), func(reading string) bool {
			row := s.step(s.run.Consults(reading)).Row
			return row != "" && row == s.blamed.Row && !slices.ContainsFunc(changed, func(r RowChange) bool { return r.ID == row })
		})
	})
}

func (d *derivation) took(id string) bool {
	return slices.ContainsFunc(d.studies, func(s *study) bool { return slices.Contains(s.Taken, id) })
}

func (d *derivation) dead(id string) bool {
	return slices.ContainsFunc(d.causes, func(c *cause) bool { return c.Kind == DeadRow && slices.Contains(c.Rows, id) })
}

// counterparts lists the searches that cover some of the same readings as one of another sweep.
func (w *sweep) counterparts(s *search) []*search {
	if reading, _, _, _ := s.Choices.mixture(); reading != "" {
		if i := slices.IndexFunc(w.Mixed, func(o *search) bool { return maps.Equal(o.Choices, s.Choices) }); i >= 0 {
			return w.Mixed[i : i+1]
		}
	}
	return slices.DeleteFunc(slices.Clone(w.Searches), func(o *search) bool { return !o.Choices.admits(s.Choices) })
}

// continuesAs reports whether a cause of the amended side stands for this one, if under another name.
func (c *cause) continuesAs(o *cause) bool {
	return !o.harmless && (o.ID == c.ID || c.Kind != DeadRow && slices.ContainsFunc(o.showings, c.lead().matches))
}

// matches reports whether a showing of the other side is the same fault in the same system.
func (s *showing) matches(o *showing) bool {
	if s.study.order != o.study.order || (s.hole == nil) != (o.hole == nil) {
		return false
	} else if s.hole != nil {
		return s.hole.same(*o.hole)
	}
	return s.property == o.property && s.situation() == o.situation() && (s.trigger != NoRace || s.opening() == o.opening()) &&
		s.unsafe.admits(o.search.Choices) && o.unsafe.within(s.search.Choices)
}

// survives reports whether the cause's plainest showing is still there, if only hidden by a shorter run.
func (c *cause) survives(after *derivation) bool {
	if c.Kind == DeadRow {
		return after.dead(c.Rows[0])
	}
	return c.lead().survives(after)
}

func (s *showing) survives(after *derivation) bool {
	now := after.studies[s.study.order]
	if s.hole != nil {
		return slices.ContainsFunc(now.Holes, s.hole.same)
	} else if same := now.counterparts(s.search); len(same) > 0 && same[0].Complete && !same[0].fails(s.property) {
		return false
	} else if slices.ContainsFunc(after.causes, func(c *cause) bool { return slices.ContainsFunc(c.showings, s.matches) }) {
		return true
	}
	w := worldOf(now.under(s.search.Choices))
	return w != nil && s.recurs(w)
}

// remains says where the other runs that were merged into a fixed cause still go wrong.
func (c *cause) remains(after *derivation) []string {
	var places []string
	for _, s := range c.showings {
		if s.survives(after) {
			places = appendNew(places, s.place())
		}
	}
	return places
}

// searchedAgain reports whether the plainest showing's system was searched with the change, and not emptily.
func (c *cause) searchedAgain(after *derivation) bool {
	if c.Kind == DeadRow {
		return after.complete()
	}
	s := c.lead()
	now := after.studies[s.study.order].counterparts(s.search)
	return len(now) > 0 && now[0].thorough(s.search) && (s.hole != nil || now[0].Verdicts[s.property].Is != fsm.Undecided)
}
