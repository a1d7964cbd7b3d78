package ir

import "slices"

// Op is an operator. Conditions have the values 0 and 1.
type Op uint8

// The operators.
const (
	OpConst     Op = iota // N
	OpVar                 // variable N
	OpField               // argument N of the event in hand
	OpSender              // the sender of the message in hand, as a node value
	OpNot                 // !Args[0]
	OpAnd                 // all of Args
	OpOr                  // any of Args
	OpEq                  // Args[0] == Args[1]
	OpLess                // Args[0] < Args[1]
	OpPlus                // Args[0] + N
	OpLookup              // Table[Args[0]], or 0 outside the table
	OpIf                  // Args[1] if Args[0], else Args[2]
	OpInFlight            // link N holds a message
	OpQuiescent           // see Program.Quiescent
)

// Expr is a pure expression.
type Expr struct {
	Op    Op
	N     int
	Args  []*Expr
	Table []Value
}

// EffectOp is a kind of effect.
type EffectOp uint8

// The effects. They run in order, and each sees what the earlier ones did.
const (
	Assign EffectOp = iota // variable N := X
	Start                  // timer N starts or restarts; Assign stops it
	Send                   // event N with Args goes from Node to the node X
	Raise                  // event N with Args is queued for Node
	When                   // Then, if X
)

// Effect is one action of a row.
type Effect struct {
	Op      EffectOp
	N, Node int
	X       *Expr
	Args    []*Expr
	Then    []Effect
}

// Input is the event that a row has in hand.
type Input struct {
	Msg
	Node   int
	Sender int // a node, or -1
}

// Eval computes e in s. The input may be nil if e reads no field and no sender.
func (p *Program) Eval(e *Expr, s *State, in *Input) int {
	arg := func(i int) int { return p.Eval(e.Args[i], s, in) }
	holds := func(a *Expr) bool { return p.Holds(a, s, in) }
	switch e.Op {
	case OpVar:
		return int(s.Vars[e.N])
	case OpField:
		return int(in.Args[e.N])
	case OpSender:
		return in.Sender + 1
	case OpNot:
		return 1 - arg(0)
	case OpAnd:
		return bit(!slices.ContainsFunc(e.Args, func(a *Expr) bool { return !holds(a) }))
	case OpOr:
		return bit(slices.ContainsFunc(e.Args, holds))
	case OpEq:
		return bit(arg(0) == arg(1))
	case OpLess:
		return bit(arg(0) < arg(1))
	case OpPlus:
		return arg(0) + e.N
	case OpLookup:
		if i := arg(0); i >= 0 && i < len(e.Table) {
			return int(e.Table[i])
		}
		return 0
	case OpIf:
		return arg(2 - arg(0))
	case OpInFlight:
		return bit(len(s.Links[e.N]) > 0)
	case OpQuiescent:
		return bit(p.Quiescent(s))
	default:
		return e.N
	}
}

// Holds evaluates a condition.
func (p *Program) Holds(e *Expr, s *State, in *Input) bool { return p.Eval(e, s, in) != 0 }

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
