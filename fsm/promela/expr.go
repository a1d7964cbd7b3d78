package promela

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// binding is how tightly an expression holds together.
type binding uint8

const (
	disjunction binding = iota
	conjunction
	comparison
	sum
	atom
)

// phrase is an expression in Promela.
type phrase struct {
	text  string
	binds binding
}

// in returns the text as an operand that must bind at least so tightly.
func (p phrase) in(least binding) string {
	if p.binds < least {
		return "(" + p.text + ")"
	}
	return p.text
}

func joined(parts []phrase, and bool) phrase {
	if len(parts) == 1 {
		return parts[0]
	}
	separator, binds := " || ", disjunction
	if and {
		separator, binds = " && ", conjunction
	}
	texts := make([]string, len(parts))
	for i, p := range parts {
		texts[i] = p.in(conjunction)
	}
	return phrase{strings.Join(texts, separator), binds}
}

// condition writes a condition so that it may stand beside &&.
func (x *exporter) condition(e *ir.Expr, in *arrival) string {
	return x.test(e, in, true).in(conjunction)
}

// test writes the condition that e has a truth value. Negations move inwards, where they read best.
func (x *exporter) test(e *ir.Expr, in *arrival, want bool) phrase {
	if x.values(e, in).fixed() {
		return phrase{fmt.Sprint(x.can(e, in) == want), atom}
	}
	switch e.Op {
	case ir.OpNot:
		return x.test(e.Args[0], in, !want)
	case ir.OpAnd, ir.OpOr:
		var parts []phrase
		for _, a := range e.Args {
			if !x.values(a, in).fixed() {
				parts = append(parts, x.test(a, in, want))
			}
		}
		return joined(parts, e.Op == ir.OpAnd == want)
	case ir.OpEq:
		return x.compare(e.Args[0], either(want, "==", "!="), e.Args[1], in)
	case ir.OpLess:
		return x.compare(e.Args[0], either(want, "<", ">="), e.Args[1], in)
	case ir.OpLookup:
		return x.among(e, in, want)
	case ir.OpInFlight:
		return phrase{x.queues[e.N].length + either(want, " > 0", " == 0"), comparison}
	case ir.OpQuiescent:
		return phrase{either(want, "", "!") + "QUIESCENT", atom}
	default:
		return phrase{either(want, "", "!") + x.value(e, in, nil).in(atom), atom}
	}
}

func either(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

func (x *exporter) compare(a *ir.Expr, operator string, b *ir.Expr, in *arrival) phrase {
	d := x.domain(a, in)
	if d == nil {
		d = x.domain(b, in)
	}
	return phrase{x.value(a, in, d).in(sum) + " " + operator + " " + x.value(b, in, d).in(sum), comparison}
}

func (x *exporter) domain(e *ir.Expr, in *arrival) *ir.Domain {
	switch e.Op {
	case ir.OpVar:
		return x.Vars[e.N].Domain
	case ir.OpField:
		return x.Fields[x.Events[in.event].Fields[e.N]].Domain
	default:
		return nil
	}
}

// among writes a lookup that yields a truth value: it names the keys that pass or, if fewer, those that fail.
func (x *exporter) among(e *ir.Expr, in *arrival, want bool) phrase {
	var pass, fail []phrase
	for _, key := range x.values(e.Args[0], in) {
		if look(e.Table, key) != 0 == want {
			pass = append(pass, x.compare(e.Args[0], "==", &ir.Expr{N: key}, in))
		} else {
			fail = append(fail, x.compare(e.Args[0], "!=", &ir.Expr{N: key}, in))
		}
	}
	if len(fail) < len(pass) {
		return joined(fail, true)
	}
	return joined(pass, false)
}

// value writes an expression, with its constants named as in d, which may be nil.
func (x *exporter) value(e *ir.Expr, in *arrival, d *ir.Domain) phrase {
	if values := x.values(e, in); values.fixed() {
		return phrase{x.literal(values[0], d), atom}
	}
	conditional := func(cond phrase, then, otherwise string) string {
		return fmt.Sprintf("(%s -> %s : %s)", cond.text, then, otherwise)
	}
	switch e.Op {
	case ir.OpVar:
		return phrase{x.vars[e.N], atom}
	case ir.OpField:
		return phrase{in.readers[e.N], atom}
	case ir.OpPlus:
		return phrase{x.value(e.Args[0], in, nil).in(sum) + offset(e.N), sum}
	case ir.OpIf:
		if cond := x.values(e.Args[0], in); cond.fixed() {
			return x.value(e.Args[2-cond[0]], in, d)
		}
		return phrase{conditional(x.test(e.Args[0], in, true), x.value(e.Args[1], in, d).text, x.value(e.Args[2], in, d).text), atom}
	case ir.OpLookup:
		text := x.literal(0, d)
		for _, key := range slices.Backward(x.values(e.Args[0], in)) {
			if v := look(e.Table, key); v != 0 {
				text = conditional(x.compare(e.Args[0], "==", &ir.Expr{N: key}, in), x.literal(v, d), text)
			}
		}
		return phrase{text, atom}
	default:
		return x.test(e, in, true)
	}
}

// offset writes the addition of n.
func offset(n int) string {
	switch {
	case n > 0:
		return fmt.Sprintf(" + %d", n)
	case n < 0:
		return fmt.Sprintf(" - %d", -n)
	default:
		return ""
	}
}
