package fsm

import (
	"fmt"
	"strings"
)

type termOp uint8

const (
	opConst termOp = iota
	opVar
	opField
	opSelf
	opSender
	opActive
	opNot
	opAll
	opAny
	opIn // args[0] is one of args[1:]
	opEq
	opLess
	opPlus
	opMap // args[0], then each key and its value
	opIf
	opAt
	opNamed
	opInFlight
	opQuiescent
	opWaiting
)

// term is an untyped expression; Expr gives it a type.
type term struct {
	op   termOp
	dom  *domain
	args []*term
	// n is a constant's index (-1 if its domain lacks it) or what opPlus adds.
	n int
	// name is a constant, state, node or label; to is the far end of a link.
	name, to string
	variable *variable
	field    *field
}

func (t *term) String() string {
	if t == nil {
		return undeclared.name
	}
	switch t.op {
	case opVar:
		if t.variable.timer != nil {
			return t.variable.name + " is running"
		}
		return t.variable.name
	case opField:
		return "received " + t.field.name
	case opSelf:
		return "this node"
	case opSender:
		return "the sender"
	case opActive:
		return "in " + t.name
	case opNot:
		return t.args[0].negated()
	case opAll:
		return join(t.args, " and ", "yes")
	case opAny:
		return join(t.args, " or ", "no")
	case opIn, opEq:
		return t.args[0].String() + " is " + join(t.args[1:], " or ", "nothing")
	case opLess:
		return t.args[0].String() + " < " + t.args[1].String()
	case opPlus:
		return fmt.Sprintf("%s%+d", t.args[0], t.n)
	case opMap:
		return t.name + " " + t.args[0].String()
	case opIf:
		return fmt.Sprintf("(%s if %s, else %s)", t.args[1], t.args[0], t.args[2])
	case opAt:
		return t.args[0].grouped() + " at " + t.name
	case opInFlight:
		return "a message is in flight from " + t.name + " to " + t.to
	case opQuiescent:
		return "the system is at rest"
	case opWaiting:
		return "a machine is waiting"
	default:
		return t.name
	}
}

func (t *term) negated() string {
	switch {
	case t.op == opIn || t.op == opEq:
		return t.args[0].String() + " is not " + join(t.args[1:], " or ", "nothing")
	case t.op == opLess:
		return t.args[0].String() + " ≥ " + t.args[1].String()
	case t.op == opNot:
		return t.args[0].grouped()
	case t.op == opVar && t.variable.timer != nil:
		return t.variable.name + " is not running"
	case t.op == opActive:
		return "not " + t.String()
	default:
		return "not (" + t.String() + ")"
	}
}

func (t *term) grouped() string {
	if (t.op == opAll || t.op == opAny) && len(t.args) > 1 {
		return "(" + t.String() + ")"
	}
	return t.String()
}

func join(terms []*term, sep, empty string) string {
	if len(terms) == 0 {
		return empty
	}
	parts := make([]string, len(terms))
	for i, t := range terms {
		parts[i] = t.grouped()
	}
	return strings.Join(parts, sep)
}
