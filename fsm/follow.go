package fsm

import "slices"

// MayFollow reports whether r could take a signal that an earlier row raises: it
// takes that signal, and the fields that are given as constants do not rule its guard out.
func (r Row) MayFollow(earlier Row) bool {
	return r.On != nil && earlier.Do.mayRaise(r.On.def(), condTerm(r.If))
}

func (e Effect) mayRaise(signal *event, guard *term) bool {
	if e.op == effRaise {
		return e.event == signal && guard.mayBe(true, e.args)
	}
	return slices.ContainsFunc(e.body, func(b Effect) bool { return b.mayRaise(signal, guard) })
}

// mayBe reports whether a condition could have the wanted value, knowing only an event's arguments.
func (t *term) mayBe(want bool, args []Arg) bool {
	switch t.op {
	case opNamed:
		return t.args[0].mayBe(want, args)
	case opNot:
		return t.args[0].mayBe(!want, args)
	case opAll, opAny:
		if (t.op == opAny) == want {
			return slices.ContainsFunc(t.args, func(part *term) bool { return part.mayBe(want, args) })
		}
		return !slices.ContainsFunc(t.args, func(part *term) bool { return !part.mayBe(want, args) })
	case opIn:
		value, known := t.args[0].given(args)
		return !known || slices.ContainsFunc(t.args[1:], func(c *term) bool { return c.n == value }) == want
	default:
		value, known := t.given(args)
		return !known || (value != 0) == want
	}
}

// given returns the value of a field that the arguments leave out or fill with a constant.
func (t *term) given(args []Arg) (value int, known bool) {
	if t.op != opField || t.dom.nodes {
		return 0, false
	}
	i := slices.IndexFunc(args, func(a Arg) bool { return a.field == t.field })
	if i < 0 {
		return 0, true
	}
	return args[i].value.n, args[i].value.op == opConst
}

// MustSend names those of [Effect.Sends] that no [When] stands in the way of.
func (e Effect) MustSend() []string {
	if e.op == effWhen {
		return nil
	} else if len(e.body) == 0 {
		return e.Sends()
	}
	var names []string
	for _, b := range e.body {
		names = append(names, b.MustSend()...)
	}
	return names
}
