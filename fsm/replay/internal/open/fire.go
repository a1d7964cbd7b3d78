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
}

// hidden runs each transition that needs no observed input.
func (f *firer) hidden(c *cube, x Context) {
	for _, r := range f.spontaneous {
		if r.fits(c) {
			for _, part := range r.guard.narrow(nil, c, yes) {
				f.take(r, path{cube: part})
			}
		}
	}
	for i := range f.Timers {
		if x.Frozen&(1<<i) == 0 {
			f.expire(c, &f.Timers[i])
		}
	}
	for _, e := range f.events {
		if from := e.peers & e.avoiding(x.Heard); from != 0 && slices.ContainsFunc(e.rows, func(r *row) bool { return r.fits(c) }) {
			f.receive(c, e, from, nil)
		}
	}
}

func (f *firer) expire(c *cube, t *Timer) {
	if c.get(t.slot)&yes != 0 {
		p := path{cube: *c}
		p.put(t.slot, no)
		f.react(p, t.event)
	}
}

// receive runs a message. Fields beyond args are unknown.
func (f *firer) receive(c *cube, e *event, from values, args []values) {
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
	rest := []cube{p.cube}
	for _, otherwise := range []bool{false, true} {
		var room [16]*row
		rows := room[:0]
		for _, r := range e.rows {
			if r.source.Otherwise == otherwise && r.fits(&p.cube) && r.guard.eval(&p.cube)&yes != 0 {
				rows = append(rows, r)
			}
		}
		for _, r := range rows {
			parts := r.guard.narrowAll(nil, rest, yes)
			for _, hider := range r.hiders {
				parts = hider.narrowAll(nil, parts, no)
			}
			for _, part := range parts {
				f.take(r, p.in(part))
			}
		}
		for _, r := range rows {
			rest = r.guard.narrowAll(nil, rest, no)
		}
	}
	p.gap = true
	for _, part := range rest {
		f.proceed(p.in(part))
	}
}

func (p path) in(c cube) path {
	p.cube = c
	return p
}

func (f *firer) take(r *row, p path) {
	if p.firings++; p.firings > ir.MaxFirings {
		return
	}
	p.acted = p.acted || r.acts
	if f.explained {
		p.rows = append(slices.Clip(p.rows), r)
	}
	f.run(p, r.effects, func(p path) {
		if r.to != 0 {
			p.put(r.machine.slot, r.to)
		}
		f.proceed(p)
	})
}

func (f *firer) proceed(p path) {
	p.keep(&f.stored)
	if len(p.signals) == 0 {
		done := p
		f.done(&done)
		return
	}
	next := p.signals[0]
	p.signals = p.signals[1:]
	p.load(next.event, next.args, only(0))
	f.react(p, next.event)
}

// run applies effects in order, and calls then on each path that results.
func (f *firer) run(p path, effects []effect, then func(path)) {
	for i := range effects {
		switch e := &effects[i]; e.op {
		case ir.Assign:
			p.put(e.slot, within(e.x.eval(&p.cube), e.slot.domain))
		case ir.Start:
			p.put(e.slot, yes)
			p.started |= e.timer
		case ir.Raise:
			p.signals = append(slices.Clip(p.signals), signal{e.event, arguments(e, &p.cube)})
		case ir.When:
			if e.x.eval(&p.cube) == no {
				continue
			}
			for _, part := range e.x.narrow(nil, &p.cube, no) {
				f.run(p.in(part), effects[i+1:], then)
			}
			for _, part := range e.x.narrow(nil, &p.cube, yes) {
				f.run(p.in(part), e.then, func(p path) { f.run(p, effects[i+1:], then) })
			}
			return
		case ir.Send:
			unseen := e.event.avoiding(f.observed)
			if e.x.eval(&p.cube)&^unseen == 0 {
				continue
			}
			f.send(p, e, unseen, func(p path) { f.run(p, effects[i+1:], then) })
			return
		}
	}
	then(p)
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
func (f *firer) send(p path, e *effect, unseen values, then func(path)) {
	for _, part := range e.x.narrow(nil, &p.cube, unseen) {
		then(p.in(part))
	}
	if f.quiet {
		return
	}
	seen := f.sender.domain &^ unseen &^ only(0)
	parts := e.x.narrow(nil, &p.cube, seen)
	for _, a := range e.args {
		var reads cube
		a.reads(&reads)
		if reads.keep(&f.stored); reads == (cube{}) {
			continue
		}
		var finer []cube
		for _, part := range parts {
			for v := range a.eval(&part).all() {
				finer = a.narrow(finer, &part, only(v))
			}
		}
		if len(finer) <= maxParts {
			parts = finer
		}
	}
	for _, part := range parts {
		q := p.in(part)
		q.sent = append(slices.Clip(p.sent), output{e.event, e.x.eval(&part) & seen, arguments(e, &part)})
		then(q)
	}
}
