package open

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// path is one way through a transition: a row, then the rows of the signals that follow.
type path struct {
	cube
	sent    []output
	signals []signal
	started Timers
	firings int
	// gap says that no row took the event or one of the signals.
	gap bool
	// acted says that a row did more than send optional messages.
	acted bool
	// rows is kept only for an explanation.
	rows []*row
}

type signal struct {
	event *event
	args  []values
}

// output is a message that the node has sent.
type output struct {
	event *event
	to    values
	args  []values
}

// firer runs transitions and hands each finished path to done. It drops what is sent on links not observed.
type firer struct {
	*Node
	observed Links
	// quiet abandons the paths that send on an observed link.
	quiet     bool
	explained bool
	done      func(*path)
	junctions
	// wanted, if set, has the only events that can lead to the message of interest.
	wanted map[*event]bool
	// The rest is scratch space.
	parts, rest, spare []cube
	paths              []path
	finished           path
}

// hidden runs each transition that needs no observed input.
func (f *firer) hidden(c *cube, x Context) {
	for _, r := range f.spontaneous {
		if r.fits(c) && (f.wanted == nil || r.emits(f.wanted)) {
			if part, ok := f.hull(r.guard, c, yes); ok {
				f.take(r, path{cube: part})
			}
		}
	}
	for i := range f.Timers {
		if x.Frozen&(1<<i) == 0 && (f.wanted == nil || f.wanted[f.Timers[i].event]) {
			f.runOut(c, &f.Timers[i])
		}
	}
	for _, e := range f.events {
		if e.peers == 0 || f.wanted != nil && !f.wanted[e] {
			continue
		}
		if from := e.peers & e.avoiding(x.Heard); from != 0 && slices.ContainsFunc(e.rows, func(r *row) bool { return r.fits(c) }) {
			f.arrive(c, e, from, nil)
		}
	}
	f.settle()
}

func (f *firer) expire(c *cube, t *Timer) {
	f.runOut(c, t)
	f.settle()
}

func (f *firer) runOut(c *cube, t *Timer) {
	if c.get(t.slot)&yes != 0 {
		p := path{cube: *c}
		p.put(t.slot, no)
		f.react(p, t.event)
	}
}

// receive runs a message. Fields beyond args are unknown.
func (f *firer) receive(c *cube, e *event, from values, args []values) {
	f.arrive(c, e, from, args)
	f.settle()
}

func (f *firer) arrive(c *cube, e *event, from values, args []values) {
	p := path{cube: *c}
	p.put(f.sender, from)
	p.load(e, args, anything)
	f.react(p, e)
}

func (p *path) load(e *event, args []values, rest values) {
	for i, field := range e.fields {
		if i < len(args) {
			p.put(field.slot, args[i])
		} else {
			p.put(field.slot, rest)
		}
	}
}

// react follows ir.Program.Choose.
func (f *firer) react(p path, e *event) {
	f.rest = append(f.rest[:0], p.cube)
	for _, otherwise := range []bool{false, true} {
		var room [16]*row
		rows, sure := room[:0], false
		for _, r := range e.rows {
			if r.source.Otherwise == otherwise && r.fits(&p.cube) {
				if holds := r.guard.eval(&p.cube); holds&yes != 0 {
					rows, sure = append(rows, r), sure || holds == yes
				}
			}
		}
		for _, r := range rows {
			f.parts = r.guard.narrowAll(f.parts[:0], f.rest, yes)
			for _, hider := range r.hiders {
				f.parts, f.spare = hider.narrowAll(f.spare[:0], f.parts, no), f.parts
			}
			if len(f.parts) > 0 {
				f.take(r, p.in(joined(f.parts)))
			}
		}
		for _, r := range rows {
			if sure {
				return
			}
			f.rest, f.spare = r.guard.narrowAll(f.spare[:0], f.rest, no), f.rest
		}
		if len(f.rest) == 0 {
			return
		}
	}
	p.gap = true
	f.proceed(p.in(joined(f.rest)))
}

func (p path) in(c cube) path {
	p.cube = c
	return p
}

// hull returns the least cube that covers the parts of c in which e has a wanted value.
func (f *firer) hull(e *expr, c *cube, want values) (cube, bool) {
	if f.parts = e.narrow(f.parts[:0], c, want); len(f.parts) == 0 {
		return cube{}, false
	}
	return joined(f.parts), true
}

func (f *firer) take(r *row, p path) {
	if p.firings++; p.firings > ir.MaxFirings {
		return
	}
	p.acted = p.acted || r.acts
	if f.explained {
		p.rows = append(slices.Clip(p.rows), r)
	}
	f.paths = f.run(append(f.paths[:0], p), r.effects)
	for _, p := range f.paths {
		if r.to != 0 {
			p.put(r.machine.slot, r.to)
		}
		f.proceed(p)
	}
}

func (f *firer) proceed(p path) {
	if p.keep(&f.stored); len(p.signals) > 0 {
		f.meet(&p, &f.control)
		return
	}
	f.finished = p
	f.done(&f.finished)
}

// settle takes the signals of the paths that wait, until every path is done.
func (f *firer) settle() {
	for p, ok := f.next(); ok; p, ok = f.next() {
		first := p.signals[0]
		p.signals = p.signals[1:]
		p.load(first.event, first.args, only(0))
		f.react(p, first.event)
	}
}

// run applies effects in order to each path. It reuses the slice.
func (f *firer) run(paths []path, effects []effect) []path {
	for i := range effects {
		e := &effects[i]
		if e.op == ir.When || e.op == ir.Send {
			paths = f.branch(paths, e)
			continue
		}
		for k := range paths {
			switch p := &paths[k]; e.op {
			case ir.Assign:
				p.put(e.slot, within(e.x.eval(&p.cube), e.slot.domain))
			case ir.Start:
				p.put(e.slot, yes)
				p.started |= e.timer
			case ir.Raise:
				p.signals = append(slices.Clip(p.signals), signal{e.event, arguments(e, &p.cube)})
			}
		}
	}
	return paths
}

// branch applies an effect that may split a path, and joins the paths that differ only in their variables.
func (f *firer) branch(paths []path, e *effect) []path {
	var taken []path
	kept := paths[:0]
	for _, p := range paths {
		// idle has the values of e.x for which the effect does nothing that is seen.
		idle := no
		if e.op == ir.Send {
			idle = e.event.avoiding(f.observed)
		}
		if e.x.eval(&p.cube)&^idle == 0 {
			kept = append(kept, p)
			continue
		}
		if part, ok := f.hull(e.x, &p.cube, idle); ok {
			kept = append(kept, p.in(part))
		}
		if e.op == ir.Send {
			taken = f.send(taken, p, e, idle)
		} else if part, ok := f.hull(e.x, &p.cube, yes); ok {
			taken = append(taken, p.in(part))
		}
	}
	for _, p := range f.run(taken, e.then) {
		if i := slices.IndexFunc(kept, p.alike); i >= 0 {
			kept[i].absorb(&p)
		} else {
			kept = append(kept, p)
		}
	}
	return kept
}

// within keeps a value in its domain. A value that overflows, as a version number does in a long run, is unknown.
func within(vs, domain values) values {
	if vs&^domain != 0 {
		return domain
	}
	return vs
}

func arguments(e *effect, c *cube) []values {
	args := make([]values, len(e.args))
	for i, a := range e.args {
		args[i] = within(a.eval(c), e.event.fields[i].domain)
	}
	return args
}

// send splits the path by each visible field, so that what is seen of the message tells about the variables.
func (f *firer) send(out []path, p path, e *effect, unseen values) []path {
	if f.quiet {
		return out
	}
	seen := f.sender.domain &^ unseen &^ only(0)
	whole, ok := f.hull(e.x, &p.cube, seen)
	if !ok {
		return out
	}
	parts := []cube{whole}
	for _, a := range e.args {
		var reads cube
		a.reads(&reads)
		if reads.keep(&f.stored); reads == (cube{}) {
			continue
		}
		var finer []cube
		for _, part := range parts {
			for v := range a.eval(&part).all() {
				if piece, ok := f.hull(a, &part, only(v)); ok {
					finer = append(finer, piece)
				}
			}
		}
		if len(finer) <= maxParts {
			parts = finer
		}
	}
	for _, part := range parts {
		q := p.in(part)
		q.sent = append(slices.Clip(p.sent), output{e.event, e.x.eval(&part) & seen, arguments(e, &part)})
		out = append(out, q)
	}
	return out
}
