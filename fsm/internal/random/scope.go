package random

import "github.com/gmmcheck/gmmcheck/fsm"

// scope draws the guards and effects that a row of a node may have.
type scope struct {
	*drawer
	node
	on fsm.Event
}

func (s scope) received() bool {
	_, ok := s.on.(fsm.Message)
	return ok
}

func (s scope) number() fsm.Value[int] {
	if (s.on == data || s.on == first) && s.oneIn(2) {
		return number
	}
	switch s.below(6) {
	case 3:
		return s.count
	case 4:
		return fsm.Map("the rank of", s.colour(), numbers, map[string]int{"red": 2, "blue": 1})
	case 5:
		return fsm.If(s.cond(0), s.count, numbers.Of(s.below(3)))
	}
	return numbers.Of(s.below(3))
}

func (s scope) colour() fsm.Value[string] {
	if s.on == data && s.oneIn(2) {
		return colour
	}
	return pick[fsm.Value[string]](s.drawer, s.paint, colours.Of(pick(s.drawer, colours.Values()...)))
}

func (s scope) address() fsm.Value[fsm.NodeID] {
	switch {
	case s.received() && s.oneIn(2):
		return fsm.Sender
	case s.on == refer && s.oneIn(2):
		return address
	case s.reckless && s.oneIn(8):
		return fsm.If(s.flag, fsm.NodeID("absent"), fsm.NoNode)
	case s.oneIn(12):
		return fsm.Self
	}
	return pick[fsm.Value[fsm.NodeID]](s.drawer, s.peer, s.other(s.node))
}

func (s scope) cond(depth int) fsm.Cond {
	if depth > 0 {
		switch s.below(6) {
		case 3:
			return fsm.All(s.cond(depth-1), s.cond(depth-1))
		case 4:
			return fsm.Any(s.cond(depth-1), s.cond(depth-1))
		case 5:
			return fsm.Not(s.cond(depth - 1))
		}
	}
	switch s.below(10) {
	case 0:
		return fsm.Not(s.flag)
	case 1:
		return s.flag.Eq(token).Named("in step")
	case 2:
		return s.count.Eq(s.number())
	case 3:
		return s.count.Plus(s.below(3) - 1).Less(s.number())
	case 4:
		return s.paint.Is("red", pick(s.drawer, colours.Values()...))
	case 5:
		return s.paint.Ne(s.colour())
	case 6:
		return s.peer.Eq(s.address())
	case 7:
		return pick(s.drawer, s.timers...).Running()
	case 8:
		return s.fuel.IsNot(s.below(3))
	default:
		return s.state(pick(s.drawer, s.tables...)).Active()
	}
}

func (s scope) effects(n int) fsm.Effect {
	effects := make([]fsm.Effect, n)
	for i := range effects {
		effects[i] = s.effect()
	}
	return fsm.Do(effects...)
}

func (s scope) effect() fsm.Effect {
	timer := pick(s.drawer, s.timers...)
	switch s.below(16) {
	case 0:
		return s.flag.Copy(s.cond(0))
	case 1:
		return token.Set(s.oneIn(2))
	case 2:
		return s.count.Copy(s.number())
	case 3:
		if s.reckless {
			return s.count.Inc()
		}
		return fsm.When(s.count.Below(2), s.count.Inc())
	case 4:
		return pick(s.drawer, s.paint.Copy(s.colour()), s.paint.Reset())
	case 5:
		return s.peer.Copy(s.address())
	case 6, 7, 8:
		return timer.Start()
	case 9:
		if s.received() && s.oneIn(2) {
			return timer.Expire()
		}
		return timer.Stop()
	case 10:
		return fsm.When(s.cond(1), s.effects(2))
	case 11:
		return s.spend()
	default:
		return s.raise()
	}
}

// raise draws a signal that comes after the event in hand, so that only a reckless cascade is endless.
func (s scope) raise() fsm.Effect {
	switch {
	case s.on == last && s.reckless && s.oneIn(2):
		// The flag keeps an endless cascade rare, and the row that follows single.
		return fsm.When(s.flag, last.Raise())
	case s.on == last:
		return s.flag.Copy(fsm.Not(s.flag))
	case s.on == first || s.oneIn(3):
		return last.Raise()
	default:
		return first.Raise(number.From(s.number()))
	}
}

// spend sends a message while the node has fuel.
func (s scope) spend() fsm.Effect {
	if s.reckless && s.oneIn(3) {
		return s.send()
	}
	return fsm.When(s.fuel.Below(1+s.below(2)), s.fuel.Inc(), s.send())
}

func (s scope) send() fsm.Effect {
	switch s.below(4) {
	case 0:
		return ping.Send(s.address())
	case 1:
		return refer.Send(s.address(), address.From(s.address()))
	case 2:
		if s.on == data {
			return data.Send(s.address(), number.Echo(), colour.With("blue"))
		}
		return data.Send(s.address(), number.From(s.number()))
	default:
		return data.Send(s.address(), number.From(s.number()), colour.From(s.colour()))
	}
}
