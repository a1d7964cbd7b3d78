package promela

import (
	"fmt"
	"math"
	"math/bits"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

func (x *exporter) declare(p *page) {
	p.line("\n/* Variables. One that never changes is written as its value. */")
	for i, v := range x.Vars {
		if x.vars[i] != "" {
			p.line("%s = %s;", narrowest(x.vars[i], x.held[i].last()), x.literal(int(v.Init), v.Domain))
		}
	}
	p.line("\n/* The message or signal in hand. No name that starts with step_ is part of the state. */")
	p.line("hidden int step_event;")
	for l, q := range x.queues {
		if q != nil {
			x.declareLink(p, l, q)
		}
	}
	x.declareSignals(p)
	p.line("\n/* Slow timers wait for QUIET. A run may end where QUIESCENT holds. */")
	p.line("#define QUIET (%s)", x.condition(x.quiet(), nil))
	p.line("#define QUIESCENT (QUIET && %s)", x.condition(x.untimed(), nil))
	x.declareProperties(p)
}

// narrowest declares a variable for the values up to most.
func narrowest(name string, most int) string {
	if most <= 1 {
		return "bit " + name
	}
	return fmt.Sprintf("unsigned %s : %d", name, bits.Len(uint(most)))
}

func (x *exporter) declareLink(p *page, link int, q *queue) {
	p.line("\n/* The link from %s to %s. Each message is one number, and a free slot holds 0. */",
		harmless(x.Nodes[q.From].Name), harmless(x.Nodes[q.To].Name))
	slot := either(q.codes-1 <= math.MaxUint8, "byte", either(q.codes-1 <= math.MaxInt16, "short", "int"))
	p.line("%s %s[%d];", slot, q.slots, q.Capacity)
	var shift, empty strings.Builder
	for i := range q.Capacity {
		fmt.Fprintf(&shift, "%s[%d] = %s; ", q.slots, i, either(i+1 < q.Capacity, fmt.Sprintf("%s[%d]", q.slots, i+1), "0"))
		fmt.Fprintf(&empty, "%s[%d] = 0; ", q.slots, i)
	}
	room, store := fmt.Sprintf("%s < %d", q.length, q.Capacity), fmt.Sprintf("%s[%s] = m; %[2]s++", q.slots, q.length)
	if q.drop == "" {
		p.line("%s;", narrowest(q.length, q.Capacity))
		p.line("#define %s(m) assert(%s); %s", q.put, room, store)
	} else {
		// Too many messages are an overflow only if the link is up when the step ends.
		p.line("%s;", narrowest(q.length, q.Capacity+1))
		p.line("#define %s(m) if :: %s -> %s :: else -> %s = %d fi", q.put, room, store, q.length, q.Capacity+1)
		p.line("#define %s if :: %s -> assert(%s <= %d) :: else -> %s%[3]s = 0 fi", q.drop, x.condition(q.While, nil), q.length, q.Capacity, &empty)
	}
	p.line("#define %s %s%s--", q.shift, &shift, q.length)
	for _, a := range x.on(link) {
		x.defineCoding(p, a)
	}
}

func (x *exporter) declareSignals(p *page) {
	size := x.signalQueueSize()
	if size == 0 {
		return
	}
	p.line(`
/* Signals. Rows add them to step_raised. As SPIN does not undo what a d_step does to a hidden
   variable, NEXT_SIGNAL moves them to step_queue by plain assignments before the next choice. */`)
	p.line("hidden int step_raised[%d], step_raised_length, step_raised_rows;", size)
	p.line("hidden int step_queue[%d], step_queue_length, step_queue_rows;", size)
	var save, restore strings.Builder
	for i := range size - 1 {
		fmt.Fprintf(&save, "step_queue[%d] = step_raised[%d]; ", i, i+1)
		fmt.Fprintf(&restore, "step_raised[%d] = step_queue[%d]; ", i, i)
	}
	p.line("#define RAISE(s) assert(step_raised_length < %d); step_raised[step_raised_length] = s; step_raised_length++", size)
	p.line("#define FIRST_ROW step_raised_length = 0; step_raised_rows = 1")
	p.line("#define NEXT_SIGNAL step_event = (step_raised_length > 0 -> step_raised[0] : 0); %s"+
		"step_queue_length = step_raised_length - 1; step_queue_rows = step_raised_rows", &save)
	p.line("#define NEXT_ROW assert(step_queue_rows < %d); %s"+
		"step_raised_length = step_queue_length; step_raised_rows = step_queue_rows + 1", ir.MaxFirings, &restore)
	for _, a := range x.on(signalled) {
		x.defineCoding(p, a)
	}
}

// signalQueueSize bounds the signals that wait at once by the leaves of the widest cascade.
// A step that needs more than MaxFirings overflows anyway.
func (x *exporter) signalQueueSize() int {
	size, leaves, inputs := 0, map[route]int{}, x.inputs()
	for grew := true; grew; {
		grew = false
		for _, in := range inputs {
			for _, row := range x.rows(in) {
				n := 0
				x.walk(x.effects(row), in, func(e *ir.Effect) {
					if e.Op == ir.Raise {
						n = min(n+max(1, leaves[x.routes(e, in)[0]]), ir.MaxFirings)
					}
				})
				if n > leaves[in.route] {
					size, leaves[in.route], grew = max(size, n), n, true
				}
			}
		}
	}
	return size
}
