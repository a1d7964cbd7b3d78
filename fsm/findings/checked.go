package findings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// cutShort returns the first search that did not run to its end, or nil.
func (w *sweep) cutShort() *search {
	for _, s := range slices.Concat(w.Searches, w.Mixed) {
		if !s.Complete {
			return s
		}
	}
	return nil
}

func (s *study) checked() Checked {
	first, all := s.Searches[0], slices.Concat(s.Searches, s.Mixed)
	c := Checked{Scenario: s.Scenario, Edition: s.edition(), Conditions: s.conditions(first), Searches: len(all),
		Complete: true, Partial: s.Partial || s.Unmixed || s.Invalid != "", Reproduce: s.command(nil)}
	if cut := s.cutShort(); cut != nil {
		c.Complete, c.Reason = false, cut.Reason
	}
	for _, search := range all {
		c.States, c.Transitions = c.States+search.States, c.Transitions+search.Transitions
	}
	for _, search := range s.Searches {
		c.Swept = appendNew(c.Swept, slices.Sorted(maps.Keys(s.departures(search.Choices)))...)
	}
	slices.Sort(c.Swept)
	for i, p := range s.System.Properties {
		switch {
		case p.Kind == fsm.Sometimes:
		case slices.ContainsFunc(all, func(s *search) bool { return s.fails(i) }):
			c.Violated = append(c.Violated, p.Name)
		case len(first.Missed) > 0 || slices.ContainsFunc(all, func(s *search) bool { return s.Verdicts[i].Is != fsm.Holds }):
			c.Unknown = append(c.Unknown, p.Name)
		default:
			c.Holds = append(c.Holds, p.Name)
		}
	}
	return c
}

// caveats has one sentence for each reason to doubt an absence of findings, with the subjects it applies to.
func (d *derivation) caveats() []string {
	var reasons []string
	subjects := map[string][]string{}
	for _, s := range d.studies {
		for _, reason := range s.caveats() {
			reasons, subjects[reason] = appendNew(reasons, reason), appendNew(subjects[reason], s.label())
		}
	}
	const named = 4
	for i, reason := range reasons {
		if names := subjects[reason]; len(names) > named {
			reasons[i] = fmt.Sprintf("%s. This is so in %d of the %d systems.", reason, len(names), len(d.studies))
		} else {
			reasons[i] = reason + ": " + strings.Join(names, "; ") + "."
		}
	}
	return reasons
}

func (s *study) caveats() []string {
	var caveats []string
	if cut := s.cutShort(); cut != nil {
		caveats = append(caveats, "A search was cut short ("+cut.Reason+"), so what it did not show is unknown")
	}
	if s.Partial && s.cutShort() == nil {
		caveats = append(caveats, "The sweep of readings is partial: each was changed alone, but not every combination was searched")
	}
	if s.Unmixed && s.cutShort() == nil {
		caveats = append(caveats, "Not every way for two nodes to take different options of a reading was searched")
	}
	if s.Invalid != "" {
		caveats = append(caveats, "Some options could not be searched together ("+s.Invalid+")")
	}
	first := s.Searches[0]
	for _, witness := range first.Missed {
		caveats = append(caveats, "The witness "+witness+" is never reached, so no property counts as holding")
	}
	for i, p := range s.System.Properties {
		missed := func(s *search) bool { return slices.Contains(s.Missed, p.Name) }
		if at := slices.IndexFunc(s.Searches, missed); at > 0 {
			under := enumerate(s.essential(s.Searches[at], missed).pairs(), "and")
			caveats = append(caveats, "The witness "+p.Name+" is not reached under "+under+", so a pass there does not count as safe")
		}
		if first.Complete && first.Verdicts[i].Is == fsm.Undecided {
			caveats = append(caveats, "The property "+p.Name+" never applies")
		}
	}
	return caveats
}
