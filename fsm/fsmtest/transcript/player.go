package transcript

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// maxEvents bounds one case, so that a system that never settles ends in an error.
const maxEvents = 1000

// player makes one run of a program. Left to itself it takes obliged rows first,
// delivers messages in the order sent and, where there is a choice, takes the first row.
type player struct {
	*ir.Program
	state *ir.State
	// flying has the messages in flight, oldest first.
	flying    []ir.Packet
	held      map[int]bool
	preferred []string
	events    int
	taken     fsmtest.Coverage
	quiet     bool
	out       strings.Builder
}

func newPlayer(p, start *ir.Program) *player {
	type key struct {
		node int
		name string
	}
	values, state := map[key]string{}, p.Initial()
	for _, v := range start.Vars {
		values[key{v.Node, v.Name}] = v.Domain.Values[v.Init]
	}
	for i, v := range p.Vars {
		if value := slices.Index(v.Domain.Values, values[key{v.Node, v.Name}]); value >= 0 {
			state.Vars[i] = ir.Value(value)
		}
	}
	return &player{Program: p, state: state, held: map[int]bool{}, taken: fsmtest.Coverage{}}
}

// nextLink is the link whose message arrives next, or -1.
func (p *player) nextLink() int {
	if i := slices.IndexFunc(p.flying, func(m ir.Packet) bool { return !p.held[m.Link] }); i >= 0 {
		return p.flying[i].Link
	}
	return -1
}

func (p *player) obliged() int {
	for i := range p.Rows {
		if p.Rows[i].Obliged() && p.Applies(i, p.state, nil) {
			return i
		}
	}
	return -1
}

// flow runs the system, with no timer expiring, until the named message is the next to arrive or, for "", until none is.
func (p *player) flow(until string) (err error) {
	for err == nil {
		row, link := p.obliged(), p.nextLink()
		switch {
		case row >= 0:
			err = p.advance(p.Take(p.state, row))
		case link < 0 && until != "":
			return fmt.Errorf("no %s is sent", until)
		case link < 0 || p.Events[p.state.Links[link][0].Event].Name == until:
			return nil
		default:
			err = p.deliver(link)
		}
	}
	return err
}

// wait runs the system and lets its timers expire, shortest first, until only periodic ones run.
func (p *player) wait() (err error) {
	for err = p.flow(""); err == nil; err = p.flow("") {
		timer := 0
		for timer < len(p.Timers) && !p.Due(timer, p.state) {
			timer++
		}
		if timer == len(p.Timers) {
			break
		}
		if err := p.advance(p.Expire(p.state, timer)); err != nil {
			return err
		}
	}
	return err
}

func (p *player) enqueue(link int, m ir.Msg) {
	p.state = p.state.Clone()
	p.state.Links[link] = append(slices.Clip(p.state.Links[link]), m)
	p.flying = append(p.flying, ir.Packet{Msg: m, Link: link})
}

func (p *player) dequeue(link int) ir.Packet {
	i := slices.IndexFunc(p.flying, func(m ir.Packet) bool { return m.Link == link })
	m := p.flying[i]
	p.flying = slices.Delete(p.flying, i, i+1)
	p.state = p.state.Clone()
	p.state.Links[link] = p.state.Links[link][1:]
	return m
}

func (p *player) deliver(link int) error {
	m, l := p.dequeue(link), p.Links[link]
	p.message(m, "")
	return p.advance(p.React(p.state, ir.Delivery, link, ir.Input{Msg: m.Msg, Node: l.To, Sender: l.From}))
}

func (p *player) lose(link int) error {
	p.message(p.dequeue(link), " is lost")
	return nil
}

func (p *player) duplicate(link int) error {
	m := p.state.Links[link][0]
	p.message(ir.Packet{Msg: m, Link: link}, " is duplicated")
	p.enqueue(link, m)
	return nil
}

// advance takes one of the transitions: the first of those with the most preferred rows.
func (p *player) advance(choices []ir.Transition) error {
	if p.events++; p.events > maxEvents {
		return fmt.Errorf("the system does not settle within %d events", maxEvents)
	}
	t := slices.MaxFunc(choices, func(a, b ir.Transition) int { return p.preference(&a) - p.preference(&b) })
	for _, f := range t.Firings {
		if f.Row >= 0 {
			p.taken[p.Rows[f.Row].ID]++
		}
		p.flying = append(p.flying, f.Sent...)
	}
	if t.Next == nil {
		return errors.New(t.Fault)
	}
	p.reactions(&t)
	p.state = t.Next.Clone()
	p.flying = slices.DeleteFunc(p.flying, func(m ir.Packet) bool {
		down := len(p.state.Links[m.Link]) == 0
		if down {
			p.message(m, " does not arrive")
		}
		return down
	})
	return nil
}

func (p *player) preference(t *ir.Transition) (n int) {
	for _, f := range t.Firings {
		if f.Row >= 0 && slices.Contains(p.preferred, p.Rows[f.Row].ID) {
			n++
		}
	}
	return n
}
