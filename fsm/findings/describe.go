package findings

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings/internal/run"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// describe fills in the finding from its showings.
func (c *cause) describe() {
	s := c.lead()
	p := s.broken()
	c.Finding = Finding{
		Kind: c.Kind, Severity: p.Severity.String(), Harm: p.Harm, Trigger: s.trigger,
		Edition: s.study.edition(), Scenario: s.study.Scenario, Property: p.Name,
		Conditions: s.study.conditions(s.search), System: s.study.under(s.search.Choices), Trace: s.trace,
	}
	for _, o := range c.showings {
		c.Editions = appendNew(c.Editions, o.study.edition())
		c.Scenarios = appendNew(c.Scenarios, o.study.Scenario)
		c.Properties = appendNew(c.Properties, o.broken().Name)
	}
	if s.hole == nil {
		c.describeViolation(s)
	} else {
		c.describeHole(s)
	}
	for _, step := range c.Cut().Steps {
		if !step.Environment {
			c.Assumptions = appendNew(c.Assumptions, step.Assumption)
		}
	}
}

func (c *cause) describeViolation(s *showing) {
	p := s.broken()
	crux, telling := s.crux()
	c.ID = slug(string(c.Kind), p.Name, cmp.Or(s.situation(), crux.Row))
	if s.trigger.demand() >= Disorder.demand() {
		c.ID = slug(string(c.Kind), s.situation())
	}
	c.Title = s.title(crux, telling)
	var unheeded []int
	if s.trigger == NoRace {
		unheeded = s.unheeded(crux)
	}
	told := slices.Concat(s.landmarks(), []int{crux.Number - 1}, s.latecomers(), unheeded)
	c.Text, c.Trace = s.story(crux, told, unheeded), s.run.Counterexample(s.property)
	c.Reproduce = s.study.command(s.search.Choices, "--property", p.Name)
	c.Aside = s.run.Aside(s.property, told...)
	c.Recovery, c.Aftermath = aftermath(s.run.Heal(s.property))
	if p.Kind == fsm.Always && s.trigger != NoRace && s.turn >= 0 {
		// The last step only shows what an earlier one has made certain.
		c.cite(s.event(s.turn)[0])
	}
	c.cite(crux)
	for _, at := range unheeded {
		c.cite(s.event(at)[0])
	}
	if c.Kind == Ambiguity {
		c.describeReadings(s)
	} else if len(s.study.Searches) > 1 {
		c.Text += s.everyReading()
	}
	if c.cite(s.blamed); c.Kind == Defect && s.trigger == Race && s.spark != nil {
		c.cite(s.reaction(s.spark.At))
	}
	if len(c.Clauses) == 0 && s.turn >= 0 {
		c.cite(s.event(s.turn)...)
	}
	if len(c.Clauses) == 0 {
		c.citeSource(p.Spec)
	}
	for _, o := range c.showings {
		if q := o.broken(); q.Name != p.Name && !slices.ContainsFunc(c.Also, func(e Effect) bool { return e.Property == q.Name }) {
			c.Also = append(c.Also, Effect{Property: q.Name, Text: failure(q), Reproduce: o.study.command(o.search.Choices, "--property", q.Name)})
		}
	}
}

// landmarks are the events that a trace keeps whatever depends on them.
func (s *showing) landmarks() []int {
	at := []int{s.turn, s.blamed.Number - 1}
	if s.spark != nil {
		at = append(at, s.spark.At)
	}
	return at
}

// cite adds the rows of steps, each with the clause that it stands for in the finding's run.
func (c *cause) cite(steps ...trace.Step) {
	rows := rowsOf(c.System)
	for _, step := range steps {
		r, ok := rowByID(rows, step.Row)
		if !ok || step.Environment {
			continue
		}
		c.Rows = appendNew(c.Rows, r.ID)
		// Of a row that two documents share, the part that matters is in the document that the property cites.
		own := slices.DeleteFunc(slices.Clone(r.Spec.Citations), func(o fsm.Citation) bool {
			return !slices.ContainsFunc(c.lead().broken().Spec.Citations, func(p fsm.Citation) bool { return p.Document == o.Document })
		})
		if len(own) == 0 {
			own = r.Spec.Citations
		}
		step.Clause = fsm.Source{Citations: own}.String()
		apt := c.Trace.Citation(step)
		c.citeSource(fsm.Source{Citations: slices.DeleteFunc(slices.Clone(r.Spec.Citations), func(o fsm.Citation) bool { return o.String() != apt })})
	}
}

func (c *cause) citeSource(s fsm.Source) {
	for _, citation := range s.Citations {
		citation.Step = ""
		c.Clauses = appendNew(c.Clauses, citation.String())
	}
}

// everyReading says how sure it is that no reading helps: by a run on which none bears, or by the sweep.
func (s *showing) everyReading() string {
	all := s.study.Searches
	failing := count(all, func(o *search) bool { return o.fails(s.property) })
	if s.run.Unconditional() || failing == len(all) && !s.study.Partial && s.study.Invalid == "" {
		return " It fails under every reading."
	}
	return fmt.Sprintf(" It fails under %d of the %d combinations of readings searched, and none was shown to be safe.", failing, len(all))
}

func (c *cause) describeReadings(s *showing) {
	if name, all, node, own := s.unsafe.mixture(); name != "" {
		r := s.study.reading(name)
		d := decision(r, func(option string) bool { return option == all || option == own })
		d.Options = slices.DeleteFunc(d.Options, func(o Option) bool { return !o.Safe })
		d.Mixed = fmt.Sprintf("%s takes %s and the other nodes take %s", node, own, all)
		c.ID, c.Deciding = slug(string(Ambiguity), name, "mixed"), []Decision{d}
		c.Title = failure(s.broken()) + " when nodes differ on " + name
		c.Text += " The property holds when all nodes take the same one of these options, but not when " + d.Mixed + "."
		c.citeSource(r.Spec)
		return
	}
	c.ID = slug(slices.Concat([]string{string(Ambiguity)}, s.unsafe.pairs()[:1], []string{s.broken().Name})...)
	var safe []string
	for _, name := range slices.Sorted(maps.Keys(s.unsafe)) {
		r := s.study.reading(name)
		c.citeSource(r.Spec)
		if usual := s.study.System.Choice(r); s.shortcut {
			c.Deciding = []Decision{decision(r, func(option string) bool { return option == usual })}
			c.Text += fmt.Sprintf(" It takes the reading %s=%s. With %s this run is gone, though a longer one still breaks the property.", name, s.unsafe[name], usual)
			return
		}
		d := decision(r, func(option string) bool { return s.safeUnder(name, option) != nil })
		for i, o := range d.Options {
			if o.Safe {
				d.Options[i].Breaks = s.tradedFor(s.safeUnder(name, o.Name))
				safe = append(safe, name+"="+o.Name+prefixed(" (which breaks ", enumerate(d.Options[i].Breaks, "and"), " instead)"))
			}
		}
		c.Deciding = append(c.Deciding, d)
	}
	c.Text += fmt.Sprintf(" It takes the reading %s; the property can hold with %s.", enumerate(s.unsafe.pairs(), "and"), enumerate(safe, "or"))
}

// safeUnder finds a search in which the property holds once one of the unsafe options is changed, or nil.
func (s *showing) safeUnder(reading, option string) *search {
	other := s.unsafe.with(reading, option)
	if i := slices.IndexFunc(s.study.Searches, func(o *search) bool { return other.admits(o.Choices) && o.passes(s.property, s.search) }); i >= 0 {
		return s.study.Searches[i]
	}
	return nil
}

// tradedFor names the properties that fail in another search, and not in that of the showing.
func (s *showing) tradedFor(other *search) []string {
	var names []string
	for i, p := range s.study.System.Properties {
		if other.fails(i) && !s.search.fails(i) {
			names = append(names, p.Name)
		}
	}
	return names
}

func decision(r fsm.Reading, safe func(option string) bool) Decision {
	d := Decision{Reading: r.Name, Question: r.Question}
	for _, o := range r.Options {
		d.Options = append(d.Options, Option{Name: o.Name, Text: o.Text, Safe: safe(o.Name)})
	}
	return d
}

func aftermath(h run.Healing) (Recovery, string) {
	timers := bracket(strings.Join(h.Timers, ", "))
	switch {
	case h.Mended && h.Broken:
		return MayHeal, "As periodic timers expire" + timers + ", some runs put this right and others do not."
	case h.Mended:
		return Heals, "It is put right as periodic timers expire" + timers + "."
	case h.Broken && len(h.Timers) == 0:
		return Stays, "No timer runs that could put it right."
	case h.Broken:
		return Stays, fmt.Sprintf("It is still so after %d expiries of periodic timers%s.", run.Rounds, timers)
	default:
		return "", ""
	}
}

func (c *cause) describeHole(s *showing) {
	h, rows := s.hole, rowsOf(c.System)
	var states []string
	for _, o := range c.showings {
		states = appendNew(states, o.hole.State)
	}
	who := string(tableOf(c.System, h.Table).Role)
	c.Aside = s.run.Aside(-1, s.landmarks()...)
	if h.Rows != nil {
		c.ID = slug(string(Overlap), h.Rows[0], h.Rows[1])
		c.Title = fmt.Sprintf("Two rules disagree on %s at the %s in %s", h.Event, who, h.State)
		c.Severity = max(s.broken().Severity, fsm.Medium).String()
		c.Reproduce = s.study.command(s.search.Choices, "--overlap", h.place())
		a, _ := rowByID(rows, h.Rows[0])
		b, _ := rowByID(rows, h.Rows[1])
		c.Text = fmt.Sprintf("By %s the %s %s. By %s it %s. Both apply, and neither is a choice that the text grants.",
			a.Spec, who, cmp.Or(a.Text, "takes "+a.ID), b.Spec, cmp.Or(b.Text, "takes "+b.ID))
		c.cite(trace.Step{Row: a.ID}, trace.Step{Row: b.ID})
		return
	}
	c.ID = slug(string(Gap), h.Table, h.Event)
	c.Title = fmt.Sprintf("No rule for %s at the %s in %s", h.Event, who, h.State)
	c.Reproduce = s.study.command(s.search.Choices, "--gap", h.place())
	c.Text = fmt.Sprintf("The %s can meet %s in %s, where no row takes it.", who, h.Event, enumerate(states, "or"))
	if c.harmless {
		c.ID += "-harmless"
		c.Text += " After the shortest runs that reach it, discarding it need not break any property."
	} else {
		c.Text += " If it is discarded, every way on from this run breaks " + s.broken().Name + ": " + lower(failure(s.broken())) + "."
	}
	// The text would have to say it where the event is handled, or where it is sent.
	for _, r := range rows {
		if r.table.Name == h.Table && r.On != nil && r.On.String() == h.Event && len(c.Clauses) == 0 {
			c.cite(trace.Step{Row: r.ID})
		}
	}
	for _, step := range slices.Backward(s.trace.Steps) {
		if slices.ContainsFunc(step.Sent, func(m trace.Message) bool { return m.Name == h.Event }) {
			c.cite(step)
			break
		}
	}
}

func tableOf(s fsm.System, name string) *fsm.Table {
	for _, n := range s.Nodes {
		for _, t := range n.Tables {
			if t.Name == name {
				return t
			}
		}
	}
	return &fsm.Table{}
}
