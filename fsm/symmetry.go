package fsm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Swap is two things that change places in a system's mirror image: see [System.Symmetry].
type Swap struct {
	values [2]*term
	rows   [2]string
}

// Swap exchanges two values in each variable and field of the domain. With [Nodes], the nodes change places too.
func (d Domain[T]) Swap(a, b T) Swap { return Swap{values: [2]*term{termOf(d.Of(a)), termOf(d.Of(b))}} }

// SwapRows exchanges two rows of the environment that need no event.
func SwapRows(a, b string) Swap { return Swap{rows: [2]string{a, b}} }

func (b *builder) symmetry() {
	sc := scope{builder: b, where: "symmetry", node: -1}
	for _, swap := range b.sys.Symmetry {
		if t, u := swap.values[0], swap.values[1]; t == nil {
			sc.swapRows(swap.rows)
		} else if t.dom.check() != nil {
			sc.failf("has no valid domain: %w", t.dom.check())
		} else if t.dom.nodes {
			sc.swap(sc.domain(t.dom), sc.nodeIndex(NodeID(t.name))+1, sc.nodeIndex(NodeID(u.name))+1)
		} else {
			sc.swap(sc.domain(t.dom), sc.value(t), sc.value(u))
		}
	}
}

func (sc scope) swapRows(ids [2]string) {
	var rows [2]int
	for i, id := range ids {
		rows[i] = slices.IndexFunc(sc.p.Rows, func(r ir.Row) bool { return r.ID == id && r.Probe == "" })
		if rows[i] < 0 {
			// An amendment may remove a row. The search then finds out whether the symmetry is left.
			if _, _, err := sc.draft.find(id); err != nil && len(sc.sys.Amendments) == 0 && sc.views[0].bearing[id] == nil {
				sc.fail(sc.where, err)
			}
			return
		}
		if r := &sc.p.Rows[rows[i]]; r.Event >= 0 || !sc.p.Nodes[r.Node].Environment {
			sc.fail(sc.where, fmt.Errorf("row %q has an event, or is not the environment's", id))
		}
	}
	sc.swap(nil, rows[0], rows[1])
}

func (sc scope) swap(d *ir.Domain, a, b int) {
	if a == b || slices.ContainsFunc(sc.p.Symmetry, func(s ir.Swap) bool { return s.Domain == d && (s.A == a || s.A == b || s.B == a || s.B == b) }) {
		sc.fail(sc.where, errors.New("names one node, value or row twice"))
	}
	sc.p.Symmetry = append(sc.p.Symmetry, ir.Swap{Domain: d, A: a, B: b})
}
