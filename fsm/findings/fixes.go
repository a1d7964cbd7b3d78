package findings

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings/internal/run"
)

// trial is one system with an amendment. It is built, and searched, at most once.
type trial struct {
	// world is nil if the amendment does not fit. Only Follow is called on it, which several may do at once.
	world  func() *run.World
	result func() *fsm.Result
}

type trials struct {
	*surveyor
	sync.Mutex
	known map[string]*trial
}

func (t *trials) of(ctx context.Context, s *study, c choices, a fsm.Amendment) *trial {
	t.Lock()
	defer t.Unlock()
	key := fmt.Sprint(s.order, s.departures(c).pairs(), a.Name)
	if t.known[key] == nil {
		system := s.under(c, a)
		t.known[key] = &trial{
			world: sync.OnceValue(func() *run.World { return worldOf(system) }),
			result: sync.OnceValue(func() *fsm.Result {
				r, _ := t.check(ctx, system)
				return r
			}),
		}
	}
	return t.known[key]
}

func worldOf(s fsm.System) *run.World {
	p, err := program(s)
	if err != nil {
		return nil
	}
	return run.NewWorld(p)
}

func (v *surveyor) findFixes(ctx context.Context, causes []*cause) {
	t := &trials{surveyor: v, known: map[string]*trial{}}
	_ = v.each(len(causes), func(i int) error {
		c, home := causes[i], causes[i].home
		if home == nil {
			home = c.lead().study
		}
		v.tell("trying repairs %d of %d: %s", i+1, len(causes), c.ID)
		for _, a := range home.Repairs {
			applied := slices.ContainsFunc(home.System.Amendments, func(b fsm.Amendment) bool { return b.Name == a.Name })
			if !c.harmless && !applied && ctx.Err() == nil && t.fixes(ctx, c, a) {
				c.Fixes = append(c.Fixes, Fix{Amendment: a.Name, Text: a.Text, Remains: t.remains(ctx, c, a)})
			}
		}
		return nil
	})
}

// remains names the systems in which another showing's run still goes wrong.
func (t *trials) remains(ctx context.Context, c *cause, a fsm.Amendment) []string {
	var labels []string
	for _, s := range c.showings {
		if w := t.of(ctx, s.study, s.search.Choices, a).world(); w == nil || s.recurs(w) {
			labels = appendNew(labels, s.place())
		}
	}
	return labels
}

// fixes reports whether a complete search of the plainest showing's system
// no longer shows the cause. A pass that loses a witness is no fix.
func (t *trials) fixes(ctx context.Context, c *cause, a fsm.Amendment) bool {
	if c.Kind == DeadRow {
		r := t.of(ctx, c.home, nil, a).result()
		return r != nil && slices.Contains(r.Taken, c.Rows[0])
	}
	lead := c.lead()
	if w := t.of(ctx, lead.study, lead.search.Choices, a).world(); w == nil || lead.recurs(w) {
		return false
	}
	r := t.of(ctx, lead.study, lead.search.Choices, a).result()
	if r == nil {
		return false
	}
	after := summarise(r, nil)
	if lead.hole == nil {
		return after.passes(lead.property, lead.search)
	}
	return after.thorough(lead.search) && !slices.ContainsFunc(holesOf(r), lead.hole.same)
}
