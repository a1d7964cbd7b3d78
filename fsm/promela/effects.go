package promela

import (
	"fmt"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

func (x *exporter) statements(p *page, effects []ir.Effect, in *arrival) {
	for i := range effects {
		switch e := &effects[i]; e.Op {
		case ir.Assign:
			x.bound(p, e.X, in, x.Vars[e.N].Domain)
			x.store(p, e.N, e.X, in)
		case ir.Start:
			x.store(p, x.Timers[e.N].Var, &ir.Expr{N: 1}, in)
			x.discharge(p, x.timerDuty(e.N))
		case ir.When:
			x.when(p, e, in)
		default:
			x.emit(p, e, in)
		}
	}
}

func (x *exporter) store(p *page, v int, value *ir.Expr, in *arrival) {
	if x.vars[v] != "" {
		p.line("%s = %s;", x.vars[v], x.value(value, in, x.Vars[v].Domain).text)
	}
}

// bound asserts that a value lies in its domain, unless it must.
func (x *exporter) bound(p *page, e *ir.Expr, in *arrival, d *ir.Domain) {
	values := x.values(e, in)
	if values[0] < 0 {
		p.line("assert(%s >= 0);", x.value(e, in, nil).in(sum))
	}
	if values.last() >= len(d.Values) {
		p.line("assert(%s < %d);", x.value(e, in, nil).in(sum), len(d.Values))
	}
}

func (x *exporter) when(p *page, e *ir.Effect, in *arrival) {
	if x.must(e.X, in) {
		x.statements(p, e.Then, in)
		return
	}
	body := page{depth: p.depth + 1}
	if x.can(e.X, in) {
		x.statements(&body, e.Then, in)
	}
	if body.Len() > 0 {
		p.choice(func() {
			p.option(x.condition(e.X, in), func() { p.WriteString(body.String()) })
			p.line(":: else")
		})
	}
}

func (x *exporter) emit(p *page, e *ir.Effect, in *arrival) {
	for i, f := range x.Events[e.N].Fields {
		x.bound(p, e.Args[i], in, x.Fields[f].Domain)
	}
	routes := x.routes(e, in)
	put := func(by route) string { return fmt.Sprintf("%s(%s);", x.queues[by.link].put, x.encode(e, in, by)) }
	switch {
	case e.Op == ir.Raise:
		p.line("RAISE(%s);", x.encode(e, in, routes[0]))
	case len(routes) == 1 && x.values(e.X, in).fixed():
		p.line("%s", put(routes[0]))
	case len(routes) == 0:
		p.line("assert(false); /* sent to no node */")
	default:
		p.choice(func() {
			for _, by := range routes {
				p.line(":: %s -> %s", x.compare(e.X, "==", &ir.Expr{N: by.node + 1}, in).text, put(by))
			}
			p.line(":: else -> assert(false) /* sent to no node */")
		})
	}
}
