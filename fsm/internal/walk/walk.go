// Package walk takes random runs through a program, and shrinks those that fail.
package walk

import (
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Move names a transition in a way that keeps its meaning when earlier moves are left out.
type Move struct {
	Cause ir.Cause
	Index int
	// Variant tells apart the transitions of one cause and index.
	Variant string
	// Owed says that the system makes the move by itself, sooner or later.
	Owed bool
}

// MoveOf names t by the rows that it takes outside one node; -1 leaves none out.
func MoveOf(p *ir.Program, t *ir.Transition, outside int) Move {
	var rows []int
	for _, f := range t.Firings {
		if f.In.Node != outside {
			rows = append(rows, f.Row)
		}
	}
	owed := t.Cause == ir.Delivery || t.Cause == ir.Expiry || t.Cause == ir.Spontaneous && p.Rows[t.Index].Obliged()
	return Move{t.Cause, t.Index, fmt.Sprint(rows), owed}
}

// Run is a run under way.
type Run interface {
	// Moves lists what can happen next, in a fixed order.
	Moves() []Move
	// Take makes one of the moves that Moves last listed.
	Take(i int)
	Failed() bool
}

// Random extends r by up to steps moves, and returns them. choose(n) gives a number below n.
//
// Each run weighs each move anew, so that one run loses nearly every message of
// a link and another none: even odds would hardly ever exhaust a retry counter.
func Random(r Run, choose func(n int) int, steps int) []Move {
	var taken []Move
	weights := map[Move]int{}
	for len(taken) < steps && !r.Failed() {
		moves := r.Moves()
		if len(moves) == 0 {
			break
		}
		total := 0
		for _, m := range moves {
			if weights[m] == 0 {
				odds := []int{1, 1, 4, 16, 128}
				if m.Owed {
					odds = []int{16, 64}
				}
				weights[m] = odds[choose(len(odds))]
			}
			total += weights[m]
		}
		lot := choose(total)
		i := slices.IndexFunc(moves, func(m Move) bool { lot -= weights[m]; return lot < 0 })
		r.Take(i)
		taken = append(taken, moves[i])
	}
	return taken
}
