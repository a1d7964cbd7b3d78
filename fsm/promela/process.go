package promela

import (
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// process writes the one process. Each round of its loop is one transition. The round
// is atomic, so SPIN stores nothing between a row and the rows of its signals.
func (x *exporter) process(p *page) {
	p.line("\nactive proctype system() {\nend:")
	p.indent(func() {
		p.line("do")
		x.monitors(p)
		p.line(":: atomic {")
		p.indent(func() {
			x.prologue(p)
			p.choice(func() { x.causes(p) })
			x.cascade(p)
			p.line("}")
		})
		p.line("od;")
		p.line("/* Never reached. It keeps SPIN from dropping variables that no row reads. */")
		for _, name := range x.vars {
			if name != "" {
				p.line("%s;", name)
			}
		}
	})
	p.line("}")
}

func (x *exporter) causes(p *page) {
	start := p.Len()
	for l, q := range x.queues {
		if q != nil {
			x.delivery(p, l, q)
			x.linkFaults(p, l, q)
		}
	}
	x.expiries(p, ir.Racing)
	if due := x.someDue(ir.Slow); x.can(due, nil) {
		p.option("QUIET && "+x.condition(due, nil), func() { p.choice(func() { x.expiries(p, ir.Slow) }) })
	}
	for n := range x.Nodes {
		x.options(p, trigger{arrival: x.nothing(n)}, x.rows(x.nothing(n)))
	}
	if p.Len() == start {
		p.line(":: false")
	}
	x.standstill(p)
}

func (x *exporter) expiries(p *page, pace ir.Pace) {
	for i, t := range x.Timers {
		if t.Pace == pace && x.expires(i) {
			p.option(x.condition(x.due(i), nil), func() {
				p.line("%s = %s;", x.vars[t.Var], x.literal(0, x.Vars[t.Var].Domain))
				x.discharge(p, x.timerDuty(i))
				x.reaction(p, trigger{arrival: x.expiry(i), expired: []int{t.Var}})
			})
		}
	}
}

func (x *exporter) delivery(p *page, link int, q *queue) {
	p.option(q.length+" > 0", func() {
		p.line("step_event = %s[0]; %s;", q.slots, q.shift)
		x.discharge(p, link)
		x.dispatch(p, x.on(link), false)
	})
}

func (x *exporter) linkFaults(p *page, link int, q *queue) {
	for _, f := range x.faults(link) {
		p.step(x.vars[f.budget]+" > 0 && "+q.length+either(f.cause == ir.Reorder, " > 1", " > 0"), func() {
			p.line("%s--;", x.vars[f.budget])
			switch f.cause {
			case ir.Loss:
				p.line("%s;", q.shift)
			case ir.Duplicate:
				p.line("%s(%s[0]);", q.put, q.slots)
				x.drops(p, func(l int) bool { return l == link })
			default:
				// No scratch: SPIN would not undo a change to a hidden variable when it backs out of the d_step.
				p.line("%[1]s[0] = %[1]s[0] ^ %[1]s[1]; %[1]s[1] = %[1]s[0] ^ %[1]s[1]; %[1]s[0] = %[1]s[0] ^ %[1]s[1];", q.slots)
			}
		})
	}
}

func (x *exporter) cascade(p *page) {
	signals := x.on(signalled)
	if len(signals) == 0 {
		return
	}
	p.line("goto end;")
	p.line("signals: NEXT_SIGNAL;")
	p.choice(func() {
		p.step("step_event == 0", func() { x.drops(p, func(int) bool { return true }) })
		for n := range x.Nodes {
			if own := slices.DeleteFunc(slices.Clone(signals), func(a *arrival) bool { return a.node != n }); len(own) > 0 {
				p.option(between(own[0], own[len(own)-1]), func() { x.dispatch(p, own, true) })
			}
		}
	})
}

// trigger is an input, with what came before it in the same step.
type trigger struct {
	*arrival
	cascading bool
	// expired holds the variable of a timer that has just expired.
	expired []int
}

// dispatch writes the reaction to whichever of the arrivals is in hand.
func (x *exporter) dispatch(p *page, arrivals []*arrival, cascading bool) {
	if len(arrivals) == 1 {
		p.line("/* %s */", harmless(x.Events[arrivals[0].event].Name))
		x.reaction(p, trigger{arrival: arrivals[0], cascading: cascading})
		return
	}
	p.choice(func() {
		for _, a := range arrivals {
			p.option(a.tester, func() { x.reaction(p, trigger{arrival: a, cascading: cascading}) })
		}
	})
}

// reaction is [ir.Program.Choose]: the ordinary rows, else those marked Otherwise, else a gap.
func (x *exporter) reaction(p *page, t trigger) {
	var ordinary, otherwise []int
	for _, row := range x.rows(t.arrival) {
		if x.Rows[row].Otherwise {
			otherwise = append(otherwise, row)
		} else {
			ordinary = append(ordinary, row)
		}
	}
	x.ranks(p, t, ordinary, otherwise)
}

func (x *exporter) ranks(p *page, t trigger, ranks ...[]int) {
	switch {
	case len(ranks) == 0 && !t.cascading && t.expired == nil:
		p.line("skip; /* No row takes it. */")
	case len(ranks) == 0:
		p.choice(func() {
			p.line("/* No row takes it. */")
			x.firing(p, t, "true", nil, func() {})
		})
	case len(ranks[0]) == 0:
		x.ranks(p, t, ranks[1:]...)
	default:
		p.choice(func() {
			x.options(p, t, ranks[0])
			if !slices.ContainsFunc(ranks[0], func(row int) bool { return x.must(x.applies(row), t.arrival) }) {
				p.option("else", func() { x.ranks(p, t, ranks[1:]...) })
			}
		})
	}
}

func (x *exporter) options(p *page, t trigger, rows []int) {
	for _, row := range rows {
		guard := x.chosen(row, rows)
		if !x.can(guard, t.arrival) {
			continue
		}
		r := &x.Rows[row]
		source := r.Clauses
		if r.Assumption != "" {
			source = append(slices.Clip(source), "assumed: "+r.Assumption)
		}
		p.line("/* %s */", harmless(r.ID+" ["+strings.Join(source, "; ")+"] "+strings.TrimSpace(x.Nodes[r.Node].Name+" "+r.Text)))
		if x.untaken[row] {
			p.line(":: d_step { %s; NEVER_TAKEN };", x.condition(guard, t.arrival))
			continue
		}
		x.firing(p, t, x.condition(guard, t.arrival), x.effects(row), func() {
			x.discharge(p, x.rowDuty(row))
			x.witness(p, row)
		})
	}
}

// firing writes one row, or a gap, as a d_step. It then goes on to any signals, or ends the step.
func (x *exporter) firing(p *page, t trigger, guard string, effects []ir.Effect, notes func()) {
	more, written, sent := t.cascading, slices.Clone(t.expired), map[int]bool{}
	x.walk(effects, t.arrival, func(e *ir.Effect) {
		switch e.Op {
		case ir.Assign:
			written = append(written, e.N)
		case ir.Start:
			written = append(written, x.Timers[e.N].Var)
		case ir.Raise:
			more = true
		default:
			for _, to := range x.routes(e, t.arrival) {
				sent[to.link] = true
			}
		}
	})
	p.step(guard, func() {
		if more {
			p.line("%s;", either(t.cascading, "NEXT_ROW", "FIRST_ROW"))
		}
		notes()
		x.statements(p, effects, t.arrival)
		x.drops(p, func(l int) bool {
			return !more && (sent[l] || slices.ContainsFunc(written, func(v int) bool { return reads(x.Links[l].While, v) }))
		})
	})
	if more {
		p.indent(func() { p.line("goto signals;") })
	}
}

// drops ends a step by emptying those links that are down, of the ones that it may have affected.
func (x *exporter) drops(p *page, affected func(link int) bool) {
	for l, q := range x.queues {
		if q != nil && q.drop != "" && affected(l) {
			p.line("%s;", q.drop)
		}
	}
}
