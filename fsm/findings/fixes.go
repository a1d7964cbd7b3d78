package findings

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings/internal/run"
)

// trials searches each system with an amendment at most once.
type trials struct {
	*surveyor
	sync.Mutex
	known map[string]func() *fsm.Result
}

// result is nil if the amendment does not fit.
func (t *trials) result(ctx context.Context, s *study, c choices, a fsm.Amendment) *fsm.Result {
	key := fmt.Sprint(s.order, s.departures(c).pairs(), a.Name)
	t.Lock()
	if t.known[key] == nil {
		t.known[key] = sync.OnceValue(func() *fsm.Result {
			r, _ := t.check(ctx, s.under(c, a))
			return r
		})
	}
	search := t.known[key]
	t.Unlock()
	return search()
}

// worldOf is nil for a system that is invalid.
func worldOf(s fsm.System) *run.World {
	p, err := program(s)
	if err != nil {
		return nil
	}
	return run.NewWorld(p)
}

func (v *surveyor) findFixes(ctx context.Context, causes []*cause) {
	t := &trials{surveyor: v, known: map[string]func() *fsm.Result{}}
	_ = v.each(len(causes), func(i int) error {
		c, home := causes[i], causes[i].home
		if home == nil {
			home = c.lead().study
		}
		v.tell("trying repairs %d of %d: %s", i+1, len(causes), c.ID)
		for _, a := range home.Repairs {
			applied := slices.ContainsFunc(home.System.Amendments, func(b fsm.Amendment) bool { return b.Name == a.Name })
			if !c.harmless && !applied && ctx.Err() == nil && t.fixes(ctx, c, a) {
				c.Fixes = append(c.Fixes, Fix{Amendment: a.Name, Text: a.Text, Remains: c.remainsUnder(a)})
			}
		}
		return nil
	})
}

// remainsUnder says where another showing's run still goes wrong.
func (c *cause) remainsUnder(a fsm.Amendment) []string {
	var labels []string
	worlds := map[*search]*run.World{}
	for _, s := range c.showings {
		if worlds[s.search] == nil {
			worlds[s.search] = worldOf(s.study.under(s.search.Choices, a))
		}
		if w := worlds[s.search]; w == nil || s.recurs(w) {
			labels = appendNew(labels, s.place())
		}
	}
	return labels
}

// fixes reports whether a complete search of the plainest showing's system
// no longer shows the cause. A pass that loses a witness is no fix.
func (t *trials) fixes(ctx context.Context, c *cause, a fsm.Amendment) bool {
	if c.Kind == DeadRow {
		r := t.result(ctx, c.home, nil, a)
		return r != nil && slices.Contains(r.Taken, c.Rows[0])
	}
	lead := c.lead()
	if w := worldOf(lead.study.under(lead.search.Choices, a)); w == nil || lead.recurs(w) {
		return false
	}
	r := t.result(ctx, lead.study, lead.search.Choices, a)
	if r == nil {
		return false
	}
	after := summarise(r, nil)
	if lead.hole == nil {
		return after.passes(lead.property, lead.search)
	}
	return after.thorough(lead.search) && !slices.ContainsFunc(holesOf(r), lead.hole.same)
}
