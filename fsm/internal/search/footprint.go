package search

import "github.com/gmmcheck/gmmcheck/fsm/internal/ir"

// cue names a way in which transitions start.
type cue struct {
	kind cueKind
	// index is a node, a timer or a row; event is that of a delivery.
	index, event int
}

type cueKind uint8

const (
	delivery cueKind = iota // a node takes an event
	expiry                  // a timer
	nodeRows                // any spontaneous row of a node
	oneRow                  // one spontaneous row, whose guard is known to hold
)

// footprint is the slots that some rows may read or write, with the signals that they may raise.
// A link counts only if it is tested: sending does not depend on what a link holds.
type footprint struct {
	p       *ir.Program
	slots   bitset
	writes  bitset
	sends   bitset
	signals []cue
}

func newFootprint(p *ir.Program) *footprint {
	return &footprint{p: p, slots: newBitset(slotsOf(p).count()), writes: newBitset(slotsOf(p).count()), sends: newBitset(len(p.Links))}
}

func (f *footprint) expr(e *ir.Expr) {
	switch e.Op {
	case ir.OpVar:
		f.slots.add(e.N)
	case ir.OpInFlight:
		f.slots.add(slotsOf(f.p).queue(e.N))
	}
	for _, a := range e.Args {
		f.expr(a)
	}
}

func (f *footprint) write(v int) {
	f.slots.add(v)
	f.writes.add(v)
}

func (f *footprint) effects(effects []ir.Effect) {
	for i := range effects {
		e := &effects[i]
		if e.X != nil {
			f.expr(e.X)
		}
		for _, a := range e.Args {
			f.expr(a)
		}
		switch e.Op {
		case ir.Assign:
			f.write(e.N)
		case ir.Start:
			f.write(f.p.Timers[e.N].Var)
		case ir.Raise:
			f.signals = append(f.signals, cue{delivery, e.Node, e.N})
		case ir.When:
			f.effects(e.Then)
		case ir.Send:
			for to, link := range f.p.Nodes[e.Node].Out {
				if link >= 0 && (e.X.Op != ir.OpConst || e.X.N == to+1) {
					f.sends.add(link)
				}
			}
		}
	}
}

// footprints works out what the transitions of each cue depend on.
type footprints struct {
	p      *ir.Program
	direct map[cue]*footprint
	// while has the variables of each link's condition, or nil.
	while []bitset
}

func newFootprints(p *ir.Program) *footprints {
	fs := &footprints{p: p, direct: map[cue]*footprint{}, while: make([]bitset, len(p.Links))}
	for i, l := range p.Links {
		if l.While != nil {
			f := newFootprint(p)
			f.expr(l.While)
			fs.while[i] = f.slots
		}
	}
	return fs
}

// of returns a footprint such that two states that agree on its slots react alike to the cue.
func (fs *footprints) of(c cue) *footprint {
	all := newFootprint(fs.p)
	seen := map[cue]bool{c: true}
	for todo := []cue{c}; len(todo) > 0; todo = todo[1:] {
		f := fs.first(todo[0])
		all.slots.merge(f.slots)
		all.writes.merge(f.writes)
		all.sends.merge(f.sends)
		for _, signal := range f.signals {
			if !seen[signal] {
				seen[signal], todo = true, append(todo, signal)
			}
		}
	}
	for link, vars := range fs.while {
		switch {
		case vars == nil:
		case all.writes.meets(vars):
			all.slots.merge(vars)
		case all.sends.has(link):
			all.slots.add(slotsOf(fs.p).flag(link))
		}
	}
	return all
}

// first is the footprint of the rows that the cue itself starts.
func (fs *footprints) first(c cue) *footprint {
	if f := fs.direct[c]; f != nil {
		return f
	}
	p, f := fs.p, newFootprint(fs.p)
	var rows []int
	switch c.kind {
	case delivery:
		rows = p.Nodes[c.index].Rows[c.event]
		f.slots.add(p.Machines[p.GapMachine(c.index, c.event)].Var)
	case expiry:
		t := p.Timers[c.index]
		f.write(t.Var)
		f.signals = []cue{{delivery, t.Node, t.Event}}
	case nodeRows:
		rows = p.Nodes[c.index].Spontaneous
	case oneRow:
		rows = []int{c.index}
	}
	for _, r := range rows {
		row := &p.Rows[r]
		f.slots.add(p.Machines[row.Machine].Var)
		if row.To >= 0 {
			f.write(p.Machines[row.Machine].Var)
		}
		f.effects(row.Effects)
		if c.kind != oneRow {
			f.expr(row.Guard)
		}
	}
	fs.direct[c] = f
	return f
}
