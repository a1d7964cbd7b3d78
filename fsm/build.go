package fsm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Model is a system that has been amended and validated. It is opaque: the packages under fsm work on it.
type Model ir.Handle

// Build amends and validates the system without searching it; [Check] does so itself.
// Each error names the row, node, link or property at fault.
func (s System) Build() (Model, error) {
	p, err := s.program()
	return Model(ir.Wrap(p)), err
}

type ownedVar struct {
	v    *variable
	node int
}

// builder lowers a System to an ir.Program.
type builder struct {
	sys     System
	draft   *draft
	views   []view // by node
	p       *ir.Program
	errs    []error
	tables  []*Table // by machine
	domains map[*domain]*ir.Domain
	vars    map[ownedVar]int
	timers  map[ownedVar]int
	fields  map[*field]int
	events  map[*event]int
	memo    memo
}

const maxErrors = 20

func (s System) program() (*ir.Program, error) {
	common, err := s.view()
	if err != nil {
		return nil, err
	}
	views, err := s.views(common)
	if err != nil {
		return nil, err
	}
	b := &builder{sys: s, draft: common.draft, views: views, p: &ir.Program{Name: s.Name}, domains: map[*domain]*ir.Domain{},
		vars: map[ownedVar]int{}, timers: map[ownedVar]int{}, fields: map[*field]int{}, events: map[*event]int{}, memo: newMemo()}
	b.checkTables()
	b.nodes()
	if len(b.errs) == 0 {
		b.rows()
		b.links()
		b.faults()
		b.properties()
		b.start()
		b.symmetry()
	}
	if len(b.errs) > 0 {
		return nil, errors.Join(b.errs...)
	}
	return b.p, nil
}

// fail records an error once, though its table may run at several nodes.
func (b *builder) fail(where string, err error) {
	b.memo.spoilt++
	err = fmt.Errorf("%s: %w", where, err)
	if len(b.errs) < maxErrors && !slices.ContainsFunc(b.errs, func(e error) bool { return e.Error() == err.Error() }) {
		b.errs = append(b.errs, err)
	}
}

func (b *builder) checkTables() {
	ids := map[string]bool{}
	for _, t := range b.draft.tables {
		where := fmt.Sprintf("table %q", t.Name)
		if len(t.States) == 0 || len(t.States) > maxValues {
			b.fail(where, fmt.Errorf("needs 1 to %d States", maxValues))
		}
		if t.Role == "" || t.Role == Shared {
			b.fail(where, errors.New("needs a Role: the one that its variables and timers are declared with"))
		}
		for i, s := range t.States {
			for j, other := range t.States {
				if i != j && s.Contains(other) {
					b.fail(where, fmt.Errorf("lists %q beside %q; list each state once, and only those with no substates", s, other))
				}
			}
		}
		for _, s := range t.Waiting {
			if !slices.ContainsFunc(t.States, s.Contains) {
				b.fail(where, Unknown("state", string(s), t.stateNames()))
			}
		}
		for i, r := range t.Rows {
			switch {
			case r.ID == "":
				b.fail(where, fmt.Errorf("row %d has no ID", i+1))
			case ids[r.ID]:
				b.fail(rowName(r), errors.New("duplicate ID"))
			case r.Spec.Assumption == "" && !slices.ContainsFunc(r.Spec.Citations, func(c Citation) bool { return c.String() != "" }):
				b.fail(rowName(r), errors.New("has no clause and no assumption; set Spec with Document.Clause or Assume"))
			}
			ids[r.ID] = true
		}
	}
}

func rowName(r Row) string { return "row " + strconv.Quote(r.ID) }

func (t *Table) stateNames() []string {
	names := make([]string, len(t.States))
	for i, s := range t.States {
		names[i] = string(s)
	}
	return names
}

func (b *builder) nodes() {
	if len(b.sys.Nodes) == 0 {
		b.fail("system", errors.New("has no nodes"))
	}
	all := b.domain(Nodes.d)
	for n, node := range b.sys.Nodes {
		where := "node " + string(node.ID)
		if node.ID == "" || slices.Contains(all.Values, string(node.ID)) || len(node.Tables) == 0 {
			b.fail(where, errors.New("needs a name of its own and at least one table"))
			continue
		}
		all.Values = append(all.Values, string(node.ID))
		first := node.Tables[0]
		out := ir.Node{Name: string(node.ID), Role: string(first.Role), Environment: first.Environment,
			Rows: map[int][]int{}, Out: slices.Repeat([]int{-1}, len(b.sys.Nodes))}
		for _, original := range node.Tables {
			t, _ := b.views[n].table(original)
			if t.Role != first.Role || t.Environment != first.Environment {
				b.fail(where, fmt.Errorf("tables %q and %q have different roles", first.Name, t.Name))
			}
			out.Machines = append(out.Machines, len(b.p.Machines))
			b.tables = append(b.tables, t)
			b.p.Machines = append(b.p.Machines, ir.Machine{Table: t.Name, Node: n, Var: len(b.p.Vars)})
			b.p.Vars = append(b.p.Vars, ir.Var{Name: t.Name, Kind: ir.StateVar, Node: n, Domain: &ir.Domain{Values: t.stateNames()}})
		}
		b.p.Nodes = append(b.p.Nodes, out)
	}
	b.p.Losses = b.budget("losses left", b.sys.Losses)
	b.p.Duplicates = b.budget("duplicates left", b.sys.Duplicates)
	b.p.Reorders = b.budget("reorders left", b.sys.Reorders)
}

func (b *builder) budget(name string, n int) int {
	d := UpTo(n).d
	if d.err != nil {
		b.fail("system", fmt.Errorf("%s: %d is out of range", name, n))
	}
	b.p.Vars = append(b.p.Vars, ir.Var{Name: name, Kind: ir.BudgetVar, Node: -1, Domain: b.domain(d), Init: ir.Value(n)})
	return len(b.p.Vars) - 1
}

func (b *builder) rows() {
	add := func(r ir.Row) {
		n := &b.p.Nodes[r.Node]
		if r.Event < 0 {
			n.Spontaneous = append(n.Spontaneous, len(b.p.Rows))
		} else {
			n.Rows[r.Event] = append(n.Rows[r.Event], len(b.p.Rows))
		}
		b.p.Rows = append(b.p.Rows, r)
	}
	count := len(b.views[0].others) * len(b.sys.Nodes) / 2
	for _, t := range b.tables {
		count += len(t.Rows)
	}
	b.p.Rows = make([]ir.Row, 0, count)
	for m, t := range b.tables {
		for _, r := range t.Rows {
			row := b.row(m, r)
			row.Readings = b.views[row.Node].bearing[r.ID]
			add(row)
		}
	}
	for m, t := range b.tables {
		for _, a := range b.views[b.p.Machines[m].Node].others {
			if a.table == t.Name {
				// A probe that does not fit the chosen tables is widened, which only makes it apply more often.
				errs := b.errs
				row := b.row(m, Row{ID: a.row.ID, From: a.row.From, On: a.row.On, If: a.row.If, May: a.row.May})
				if len(b.errs) > len(errs) {
					b.errs = errs
					row = b.row(m, Row{ID: a.row.ID, On: a.row.On})
				}
				row.Probe = a.reading
				add(row)
			}
		}
	}
}

func (b *builder) row(machine int, r Row) ir.Row {
	t, node := b.tables[machine], b.p.Machines[machine].Node
	sc := scope{builder: b, where: rowName(r), node: node, global: t.Environment}
	out := ir.Row{ID: r.ID, Text: r.Text, Clauses: r.Spec.clauses(), Assumption: r.Spec.Assumption,
		Node: node, Machine: machine, Event: -1, To: -1, May: r.May, Otherwise: r.Otherwise}
	if r.On != nil {
		sc.on = r.On.def()
		out.Event = sc.event(sc.on)
		if sc.on != nil && sc.on.timer != nil {
			sc.variable(sc.on.timer.running.variable)
		}
	} else if r.Otherwise {
		sc.failf("is marked Otherwise but has no event")
	}
	out.Depth = sc.depths(t, r.Origins())
	if r.To != "" {
		out.To = slices.Index(t.States, r.To)
		if out.To < 0 && slices.ContainsFunc(t.States, r.To.Contains) {
			sc.failf("goes to %q, which has substates; name one", r.To)
		} else if out.To < 0 {
			b.fail(sc.where, Unknown("state", string(r.To), t.stateNames()))
		}
	}
	out.Effects = sc.effects(r.Do)
	sc.rest = t.Environment && r.May && r.On == nil
	out.Guard = sc.expr(condTerm(r.If))
	return out
}

func (sc scope) depths(t *Table, origins []State) []int8 {
	depths := make([]int8, len(t.States))
	if len(origins) == 0 {
		return depths
	}
	for i, s := range t.States {
		depths[i] = -1
		for _, o := range origins {
			if o.Contains(s) {
				depths[i] = max(depths[i], int8(min(100, 1+strings.Count(string(o), "."))))
			}
		}
	}
	for _, o := range origins {
		if !slices.ContainsFunc(t.States, o.Contains) {
			sc.fail(sc.where, Unknown("state", string(o), t.stateNames()))
		}
	}
	return depths
}

func (b *builder) link(from, to int) int {
	out := b.p.Nodes[from].Out
	if out[to] < 0 {
		out[to] = len(b.p.Links)
		b.p.Links = append(b.p.Links, ir.Link{From: from, To: to, Capacity: defaultCapacity})
	}
	return out[to]
}

func (b *builder) links() {
	const maxCapacity = 255
	for _, l := range b.sys.Links {
		sc := scope{builder: b, where: fmt.Sprintf("link from %s to %s", l.From, l.To), node: -1, global: true, link: true}
		from, to := sc.nodeIndex(l.From), sc.nodeIndex(l.To)
		if l.Capacity < 0 || l.Capacity > maxCapacity {
			sc.failf("capacity %d is not between 1 and %d", l.Capacity, maxCapacity)
		}
		out := ir.Link{From: from, To: to, Capacity: cmp.Or(l.Capacity, defaultCapacity),
			Lossy: l.Lossy, Duplicating: l.Duplicating, Reordering: l.Reordering}
		if l.While != nil {
			out.While = sc.expr(termOf(l.While))
		}
		i := b.link(from, to)
		b.p.Links[i] = out
	}
}

// faults refuses a budget that no link can spend: its verdicts would seem to cover faults that never happen.
func (b *builder) faults() {
	need := func(budget string, n int, mark string, allows func(Link) bool) {
		if n > 0 && !slices.ContainsFunc(b.sys.Links, allows) {
			b.fail("system", fmt.Errorf("%s is %d, but none of its Links is %s", budget, n, mark))
		}
	}
	need("Losses", b.sys.Losses, "Lossy", func(l Link) bool { return l.Lossy })
	need("Duplicates", b.sys.Duplicates, "Duplicating", func(l Link) bool { return l.Duplicating })
	need("Reorders", b.sys.Reorders, "Reordering", func(l Link) bool { return l.Reordering })
}

func (b *builder) properties() {
	for i, p := range b.sys.Properties {
		sc := scope{builder: b, where: fmt.Sprintf("property %q", p.Name), node: -1, global: true, rest: true}
		if p.Name == "" || slices.ContainsFunc(b.sys.Properties[:i], func(q Property) bool { return q.Name == p.Name }) {
			sc.failf("needs a name of its own")
		}
		if p.Kind > Sometimes || len(p.Takes) > 0 && p.Kind != Sometimes {
			sc.failf("has no valid kind; only Sometimes may list rows")
		}
		if p.Holds == nil && len(p.Takes) == 0 {
			sc.failf("has no condition, so it could not fail")
		}
		out := ir.Property{Name: p.Name, Kind: ir.PropertyKind(p.Kind), HasTakes: len(p.Takes) > 0,
			When: sc.expr(condTerm(p.When)), Holds: sc.expr(condTerm(p.Holds))}
		// A reading or an amendment may remove a witness's rows. The witness then fails, but it is not mistyped.
		known := !out.HasTakes || len(b.sys.Amendments) > 0
		for r := range b.p.Rows {
			if row := &b.p.Rows[r]; slices.Contains(p.Takes, row.ID) {
				if known = true; row.Probe == "" {
					out.Takes = append(out.Takes, r)
				}
			}
		}
		if !known {
			_, _, err := b.draft.find(p.Takes[0])
			b.fail(sc.where, err)
		}
		b.p.Properties = append(b.p.Properties, out)
	}
}

func (b *builder) start() {
	for n, node := range b.sys.Nodes {
		sc := scope{builder: b, where: "start of node " + string(node.ID), node: n, init: true}
		for _, s := range node.In {
			m := sc.machineWith(s)
			if i := slices.Index(b.tables[m].States, s); i >= 0 {
				b.p.Vars[b.p.Machines[m].Var].Init = ir.Value(i)
			} else if slices.ContainsFunc(b.tables[m].States, s.Contains) {
				sc.failf("%q has substates; name one", s)
			}
		}
		if effects := sc.effects(node.Init); len(b.errs) == 0 {
			if err := b.p.Initialise(effects); err != nil {
				b.fail(sc.where, err)
			}
		}
	}
}
