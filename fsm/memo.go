package fsm

import "github.com/gmmcheck/gmmcheck/fsm/internal/ir"

// memo holds what a builder has lowered, so that what many rows share is lowered once and stays shared.
type memo struct {
	exprs            map[scoped[*term]]*ir.Expr
	bodies           map[scoped[body]][]ir.Effect
	fields           map[*event][]*field
	constants, reads []*ir.Expr
	// spoilt counts errors and readings of the event in hand. Both belong to one row, so cannot be shared.
	spoilt int
}

// body identifies a slice of effects.
type body struct {
	first *Effect
	count int
}

// scoped is something to lower, with all of a scope but its row.
type scoped[K comparable] struct {
	key                      K
	node                     int32
	global, rest, link, init bool
}

func newMemo() memo {
	return memo{exprs: map[scoped[*term]]*ir.Expr{}, bodies: map[scoped[body]][]ir.Effect{}, fields: map[*event][]*field{}}
}

func remembered[K comparable, V *ir.Expr | []ir.Effect](sc scope, known map[scoped[K]]V, key K, lower func() V) V {
	in := scoped[K]{key, int32(sc.node), sc.global, sc.rest, sc.link, sc.init}
	v, ok := known[in]
	if !ok {
		spoilt := sc.memo.spoilt
		if v = lower(); sc.memo.spoilt == spoilt {
			known[in] = v
		}
	}
	return v
}

func (b *builder) constant(n int) *ir.Expr { return leaf(&b.memo.constants, ir.OpConst, n) }

func (b *builder) read(variable int) *ir.Expr { return leaf(&b.memo.reads, ir.OpVar, variable) }

func leaf(known *[]*ir.Expr, op ir.Op, n int) *ir.Expr {
	for len(*known) <= n {
		*known = append(*known, nil)
	}
	if (*known)[n] == nil {
		(*known)[n] = &ir.Expr{Op: op, N: n}
	}
	return (*known)[n]
}
