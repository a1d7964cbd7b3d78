package transcript

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// The output names no row and no clause: it changes only when behaviour does.

func (p *player) printf(format string, args ...any) {
	if !p.quiet {
		fmt.Fprintf(&p.out, format, args...)
	}
}

func (p *player) message(m ir.Packet, fate string) {
	d := p.Describe(m.Msg, m.Link)
	p.printf("    %s -> %s: %s%s\n", d.From, d.To, d, fate)
}

func (p *player) listInFlight() {
	for _, m := range p.flying {
		p.message(m, " is still in flight")
	}
}

// reactions prints the timers that expire in t and then, for each node, the net change.
func (p *player) reactions(t *ir.Transition) {
	var started, expired []int
	gaps := map[int][]string{}
	for _, f := range t.Firings {
		for _, timer := range f.Started {
			started = append(started, p.Timers[timer].Var)
		}
		if i := slices.IndexFunc(p.Timers, func(u ir.Timer) bool { return u.Node == f.In.Node && u.Event == f.In.Event }); i >= 0 {
			expired = append(expired, p.Timers[i].Var)
			p.printf("    %s expires at %s\n", p.Events[f.In.Event].Name, p.Nodes[f.In.Node].Name)
		}
		if f.Row < 0 {
			gaps[f.In.Node] = append(gaps[f.In.Node], "no row for "+p.Events[f.In.Event].Name)
		}
	}
	for n, node := range p.Nodes {
		if changes := slices.Concat(p.changes(n, t.Next, started, expired), gaps[n]); len(changes) > 0 && !node.Environment {
			p.printf("        %s: %s\n", node.Name, strings.Join(changes, "; "))
		}
	}
	if changes := p.changes(-1, t.Next, nil, nil); len(changes) > 0 {
		p.printf("        shared: %s\n", strings.Join(changes, "; "))
	}
}

// changes lists a node's new states, then its timers, then its variables. The last two are sorted, so that the order of rows does not show.
func (p *player) changes(node int, next *ir.State, started, expired []int) []string {
	var states, timers, values []string
	for i, v := range p.Vars {
		changed := next.Vars[i] != p.state.Vars[i]
		switch {
		case v.Node != node:
		case v.Kind == ir.TimerVar && next.Vars[i] != 0 && slices.Contains(started, i):
			timers = append(timers, "start "+v.Name)
		case !changed || slices.Contains(expired, i):
		case v.Kind == ir.TimerVar:
			timers = append(timers, "stop "+v.Name)
		case v.Kind == ir.StateVar:
			states = append(states, v.Domain.Values[next.Vars[i]])
		default:
			values = append(values, v.Name+"="+v.Domain.Values[next.Vars[i]])
		}
	}
	var parts []string
	slices.Sort(timers)
	slices.Sort(values)
	for _, group := range [][]string{states, timers, values} {
		if len(group) > 0 {
			parts = append(parts, strings.Join(group, ", "))
		}
	}
	return parts
}
