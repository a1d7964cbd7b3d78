package fsm

import (
	"slices"
	"strings"
)

// Value is an [Expr], a [Var], a [Field] or a [NodeID].
type Value[T comparable] interface{ expr() Expr[T] }

// Cond is a condition. Where one is optional, nil always holds.
type Cond = Value[bool]

// Expr is an expression. It is data: it can be printed, analysed and exported.
type Expr[T comparable] struct {
	t *term
	d Domain[T]
}

func (e Expr[T]) expr() Expr[T] { return e }

// undeclared stands for a zero Var, Field or Expr, so that validation can name the row.
var undeclared = &term{op: opConst, name: "an undeclared value"}

func termOf[T comparable](v Value[T]) *term {
	if v == nil || v.expr().t == nil {
		return undeclared
	}
	return v.expr().t
}

func condTerm(c Cond) *term {
	if c == nil {
		return All().t
	}
	return termOf(c)
}

func cond(op termOp, args ...*term) Expr[bool] {
	return Expr[bool]{&term{op: op, dom: Bool.d, args: args}, Bool}
}

func (e Expr[T]) derive(t term) Expr[T] {
	t.dom, t.args = e.d.d, []*term{termOf(e)}
	return Expr[T]{&t, e.d}
}

// String puts the expression into words.
func (e Expr[T]) String() string { return termOf(e).String() }

// Is holds if the expression has one of the values.
func (e Expr[T]) Is(values ...T) Expr[bool] {
	args := []*term{termOf(e)}
	for _, v := range values {
		args = append(args, e.d.Of(v).t)
	}
	return cond(opIn, args...)
}

// IsNot holds if the expression has none of the values.
func (e Expr[T]) IsNot(values ...T) Expr[bool] { return Not(e.Is(values...)) }

// Eq holds if the two expressions are equal.
func (e Expr[T]) Eq(o Value[T]) Expr[bool] { return cond(opEq, termOf(e), termOf(o)) }

// Ne holds if the two expressions differ.
func (e Expr[T]) Ne(o Value[T]) Expr[bool] { return Not(e.Eq(o)) }

// Less holds if e comes before o in their domain.
func (e Expr[T]) Less(o Value[T]) Expr[bool] { return cond(opLess, termOf(e), termOf(o)) }

// Below holds if e comes before a constant in their domain.
func (e Expr[T]) Below(value T) Expr[bool] { return e.Less(e.d.Of(value)) }

// Plus is the value n places further on in the domain.
func (e Expr[T]) Plus(n int) Expr[T] { return e.derive(term{op: opPlus, n: n}) }

// At reads the expression at another node. Only properties, links and the environment may.
func (e Expr[T]) At(node NodeID) Expr[T] { return e.derive(term{op: opAt, name: string(node)}) }

// Named is the same expression, printed as the label.
func (e Expr[T]) Named(label string) Expr[T] { return e.derive(term{op: opNamed, name: label}) }

// All holds if each condition does.
func All(conds ...Cond) Expr[bool] { return combine(opAll, conds) }

// Any holds if some condition does.
func Any(conds ...Cond) Expr[bool] { return combine(opAny, conds) }

func combine(op termOp, conds []Cond) Expr[bool] {
	var args []*term
	for _, c := range conds {
		if t := condTerm(c); t.op == op {
			args = append(args, t.args...)
		} else {
			args = append(args, t)
		}
	}
	return cond(op, args...)
}

// Not holds if c does not.
func Not(c Cond) Expr[bool] { return cond(opNot, condTerm(c)) }

// If is one of two values, by a condition.
func If[T comparable](c Cond, then, otherwise Value[T]) Expr[T] {
	if then == nil {
		return Expr[T]{}
	}
	d := then.expr().d
	return Expr[T]{&term{op: opIf, dom: d.d, args: []*term{condTerm(c), termOf(then), termOf(otherwise)}}, d}
}

// Map translates a value by a table; a key that the table lacks gives the default
// of the result's domain. It prints as the label followed by the key: "the SGSN of" RAI.
func Map[K, V comparable](label string, key Value[K], result Domain[V], table map[K]V) Expr[V] {
	if key == nil {
		return Expr[V]{}
	}
	var pairs [][]*term
	for k, v := range table {
		pairs = append(pairs, []*term{key.expr().d.Of(k).t, result.Of(v).t})
	}
	slices.SortFunc(pairs, func(a, b []*term) int { return strings.Compare(a[0].name, b[0].name) })
	args := append([]*term{termOf(key)}, slices.Concat(pairs...)...)
	return Expr[V]{&term{op: opMap, dom: result.d, name: label, args: args}, result}
}

var (
	// Self is the node that takes the row.
	Self = Expr[NodeID]{&term{op: opSelf, dom: Nodes.d}, Nodes}
	// Sender is the node that sent the message in hand.
	Sender = Expr[NodeID]{&term{op: opSender, dom: Nodes.d}, Nodes}
	// Quiescent holds when the system is at rest. It is for properties, and for
	// the guards of the environment's rows that are marked May and need no event.
	Quiescent = cond(opQuiescent)
	// Waiting holds when some machine is in one of its table's Waiting states. It is for properties.
	Waiting = cond(opWaiting)
)

// InFlight holds while a message is on its way between two nodes. It is for properties and the environment.
func InFlight(from, to NodeID) Expr[bool] {
	return Expr[bool]{&term{op: opInFlight, dom: Bool.d, name: string(from), to: string(to)}, Bool}
}
