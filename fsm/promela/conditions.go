package promela

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// The interpreter's rules for what may happen next, as expressions.

func all(conds ...*ir.Expr) *ir.Expr { return &ir.Expr{Op: ir.OpAnd, Args: conds} }
func not(cond *ir.Expr) *ir.Expr     { return &ir.Expr{Op: ir.OpNot, Args: []*ir.Expr{cond}} }
func variable(v int) *ir.Expr        { return &ir.Expr{Op: ir.OpVar, N: v} }
func inFlight(link int) *ir.Expr     { return &ir.Expr{Op: ir.OpInFlight, N: link} }

// guardedIn holds if the row's guard does and its machine is in a state that passes the test.
func (r *reach) guardedIn(row int, test func(state int) bool) *ir.Expr {
	w := &r.Rows[row]
	in := &ir.Expr{Op: ir.OpLookup, Args: []*ir.Expr{variable(r.Machines[w.Machine].Var)}, Table: make([]ir.Value, len(w.Depth))}
	for state := range w.Depth {
		if test(state) {
			in.Table[state] = 1
		}
	}
	return all(in, w.Guard)
}

func (r *reach) applies(row int) *ir.Expr {
	return r.guardedIn(row, func(state int) bool { return r.Rows[row].Depth[state] >= 0 })
}

// chosen holds if the row applies and none of the rows for a substate hides it.
func (r *reach) chosen(row int, rows []int) *ir.Expr {
	conds, own := []*ir.Expr{r.applies(row)}, &r.Rows[row]
	for _, rival := range rows {
		if other := &r.Rows[rival]; other.Machine == own.Machine && own.Event >= 0 {
			conds = append(conds, not(r.guardedIn(rival, func(state int) bool {
				return own.Depth[state] >= 0 && other.Depth[state] > own.Depth[state]
			})))
		}
	}
	return all(conds...)
}

func (r *reach) due(timer int) *ir.Expr {
	t := r.Timers[timer]
	conds := []*ir.Expr{variable(t.Var)}
	for _, u := range r.Timers {
		if t.Pace != ir.Racing && u.Pace != ir.Periodic && u.Duration > 0 && u.Duration < t.Duration {
			conds = append(conds, not(variable(u.Var)))
		}
	}
	return all(conds...)
}

// someDue holds if a timer of that pace is due.
func (r *reach) someDue(pace ir.Pace) *ir.Expr {
	some := &ir.Expr{Op: ir.OpOr}
	for i, t := range r.Timers {
		if t.Pace == pace && r.expires(i) {
			some.Args = append(some.Args, r.due(i))
		}
	}
	return some
}

// owed is [ir.Program.Owed].
func (r *reach) owed(duty int) *ir.Expr {
	timer := duty - len(r.Links)
	switch row := timer - len(r.Timers); {
	case timer < 0:
		return inFlight(duty)
	case row < 0 && r.expires(timer):
		return r.due(timer)
	case row >= 0 && r.Rows[row].Obliged():
		return r.applies(row)
	default:
		return &ir.Expr{}
	}
}

func (r *reach) timerDuty(timer int) int { return len(r.Links) + timer }
func (r *reach) rowDuty(row int) int     { return len(r.Links) + len(r.Timers) + row }

func (r *reach) quiet() *ir.Expr {
	var conds []*ir.Expr
	for l := range r.Links {
		conds = append(conds, not(inFlight(l)))
	}
	for row := range r.Rows {
		conds = append(conds, not(r.owed(r.rowDuty(row))))
	}
	return all(conds...)
}

func (r *reach) untimed() *ir.Expr {
	var conds []*ir.Expr
	for i, t := range r.Timers {
		if r.expires(i) {
			conds = append(conds, not(variable(t.Var)))
		}
	}
	return all(conds...)
}

func reads(e *ir.Expr, v int) bool {
	return e.Op == ir.OpVar && e.N == v || slices.ContainsFunc(e.Args, func(a *ir.Expr) bool { return reads(a, v) })
}
