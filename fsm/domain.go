package fsm

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const maxValues = 1 << 15

// domain is a Domain without its type.
type domain struct {
	names   []string
	numeric bool
	nodes   bool
	err     error
}

// check says why the domain cannot be used, if it cannot.
func (d *domain) check() error {
	if d == nil {
		return errors.New("it is undeclared")
	}
	return d.err
}

// String lists the values, or gives the first and the last.
func (d *domain) String() string {
	const few = 12
	if n := len(d.names); d.numeric || n > few {
		return d.names[0] + " to " + d.names[n-1]
	}
	return strings.Join(d.names, ", ")
}

// Domain is the finite set of values of a variable or field. The first is the
// default: what a variable starts with and what a field that is left out holds.
type Domain[T comparable] struct {
	d      *domain
	values []T
}

// Enum returns the domain of the given values, named as fmt.Sprint prints them.
func Enum[T comparable](values ...T) Domain[T] {
	d := &domain{}
	for _, v := range values {
		d.names = append(d.names, fmt.Sprint(v))
	}
	if len(values) == 0 || len(values) > maxValues {
		d.err = fmt.Errorf("a domain needs 1 to %d values", maxValues)
	}
	if _, ok := any(values).([]bool); ok {
		d.err = errors.New("the domain of conditions is Bool")
	}
	return Domain[T]{d, slices.Clone(values)}
}

// UpTo returns the domain of the numbers 0 to limit. A search that would leave it is incomplete.
func UpTo(limit int) Domain[int] {
	if limit < 0 || limit >= maxValues {
		return Enum[int]()
	}
	d := Domain[int]{d: &domain{numeric: true}}
	for i := range limit + 1 {
		d.values, d.d.names = append(d.values, i), append(d.d.names, strconv.Itoa(i))
	}
	return d
}

// NodeID names a node. As a [Value] it stands for that node.
type NodeID string

// NoNode is the default of [Nodes].
const NoNode NodeID = "none"

func (n NodeID) expr() Expr[NodeID] { return Nodes.Of(n) }

var (
	// Bool is the domain of conditions: a variable or field of it is a [Cond]. Its values print as "no" and "yes".
	Bool = Domain[bool]{&domain{names: []string{"no", "yes"}}, []bool{false, true}}
	// Nodes is the domain of the nodes of whichever system is built.
	Nodes = Domain[NodeID]{&domain{nodes: true, names: []string{string(NoNode)}}, []NodeID{NoNode}}
)

// Values lists the domain in order.
func (d Domain[T]) Values() []T { return slices.Clone(d.values) }

// Of returns v as an expression.
func (d Domain[T]) Of(v T) Expr[T] {
	t := &term{op: opConst, dom: d.d, n: slices.Index(d.values, v), name: fmt.Sprint(v)}
	if t.n >= 0 {
		t.name = d.d.names[t.n]
	}
	return Expr[T]{t, d}
}

// Role is a kind of node. Each node of a role has its own copy of the role's variables and timers.
type Role string

// Shared is the role of variables that exist once and that every node may read and write.
const Shared Role = "shared"

type variable struct {
	name  string
	role  Role
	dom   *domain
	timer *Timer
}

// Var is a bounded variable.
type Var[T comparable] struct{ Expr[T] }

// Var declares a variable of each node of the role.
func (d Domain[T]) Var(role Role, name string) Var[T] {
	return Var[T]{Expr[T]{&term{op: opVar, dom: d.d, variable: &variable{name: name, role: role, dom: d.d}}, d}}
}

// Set assigns a constant.
func (v Var[T]) Set(value T) Effect { return v.Copy(v.d.Of(value)) }

// Copy assigns the value of an expression.
func (v Var[T]) Copy(value Value[T]) Effect {
	return Effect{op: effAssign, target: v.t, value: termOf(value)}
}

// Reset assigns the domain's default.
func (v Var[T]) Reset() Effect {
	return Effect{op: effAssign, target: v.t, value: &term{op: opConst, dom: v.d.d}, label: "reset " + v.String()}
}

// Inc assigns the domain's next value.
func (v Var[T]) Inc() Effect { return v.Copy(v.Plus(1)).Named("increment " + v.String()) }

type field struct {
	name string
	dom  *domain
}

// Field is a parameter of messages or signals. As an expression it reads the event in hand.
type Field[T comparable] struct{ Expr[T] }

// Field declares a field, which any number of messages and signals may carry.
func (d Domain[T]) Field(name string) Field[T] {
	return Field[T]{Expr[T]{&term{op: opField, dom: d.d, field: &field{name, d.d}}, d}}
}

// AnyField is a [Field] of any type.
type AnyField interface{ def() *field }

func (f Field[T]) def() *field {
	if f.t == nil {
		return &field{name: "undeclared"}
	}
	return f.t.field
}

// Arg is the value of one field of a message or signal that is being sent.
type Arg struct {
	field *field
	value *term
}

// With fills the field with a constant.
func (f Field[T]) With(value T) Arg { return f.From(f.d.Of(value)) }

// From fills the field from an expression.
func (f Field[T]) From(value Value[T]) Arg { return Arg{f.def(), termOf(value)} }

// Echo fills the field with what the event in hand holds in it.
func (f Field[T]) Echo() Arg { return f.From(f) }
