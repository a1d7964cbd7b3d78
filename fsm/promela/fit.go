package promela

import (
	"context"
	"errors"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search"
)

// ErrIncomplete says that the search of [Fit] met a limit or an overflow.
var ErrIncomplete = errors.New("the search is incomplete, so the model cannot be fitted to it")

// Fit is like [Export], but searches the system first and spares SPIN what is never
// used: the spare slots of links, and the effects of rows that are never taken.
// SPIN need not trust that search, as an assertion fails if it needs either.
// The search uses no reductions.
func Fit(ctx context.Context, s fsm.System, o fsm.Options) ([]byte, error) {
	m, err := s.Build()
	if err != nil {
		return nil, err
	}
	p := ir.Handle(m).Program()
	bare := *p
	bare.Properties = nil
	options := search.Options{Workers: o.Workers, MaxStates: o.MaxStates, MaxMemory: o.MaxMemory, NoReduce: true}
	if o.Progress != nil {
		options.Progress = func(states int64, depth int) { o.Progress(fsm.Progress{States: states, Depth: depth}) }
	}
	found := search.Run(ctx, &bare, options)
	if !found.Complete() {
		return nil, ErrIncomplete
	}
	return write(s, narrow(p, found.Taken, found.Longest))
}

// narrow keeps the effects of the taken rows, and gives each link room for its longest queue.
func narrow(whole *ir.Program, taken, longest []int) *reach {
	p := *whole
	p.Links, p.Nodes = slices.Clone(p.Links), slices.Clone(p.Nodes)
	for i, l := range p.Links {
		p.Links[i].Capacity = max(1, longest[i])
		// A link that can go down may have been sent on, though it never held anything.
		if longest[i] == 0 && l.While == nil {
			from := &p.Nodes[l.From]
			from.Out = slices.Clone(from.Out)
			from.Out[l.To] = -1
		}
	}
	untaken := map[int]bool{}
	for row := range p.Rows {
		untaken[row] = !slices.Contains(taken, row)
	}
	return analyse(&p, untaken)
}
