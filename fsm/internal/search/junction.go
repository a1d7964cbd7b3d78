package search

import (
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// operands opens the nested junctions of one kind, so that their simple tests come first too.
func operands(args []*ir.Expr, op ir.Op) []*ir.Expr {
	if !slices.ContainsFunc(args, func(a *ir.Expr) bool { return a.Op == op }) {
		return args
	}
	var flat []*ir.Expr
	for _, a := range args {
		if a.Op == op {
			flat = append(flat, operands(a.Args, op)...)
		} else {
			flat = append(flat, a)
		}
	}
	return flat
}

// junction compiles a conjunction, which an operand of 0 decides, or a disjunction,
// which one of 1 does. Operands that test one field are checked first, with no branch.
func (c *compiler) junction(args []*ir.Expr, decisive int) term {
	var simple fieldTests
	var others []term
	last, outer, reads, varying := constant(1-decisive), len(c.open), readsNothing, 0
	for _, a := range operands(args, [2]ir.Op{ir.OpAnd, ir.OpOr}[decisive]) {
		earlier := len(c.open)
		t := c.compile(a)
		switch {
		case t.isConstant() && bit(t.table[0] != 0) == decisive:
			c.open = slices.Delete(c.open, outer, earlier) // the other operands do not matter
			return constant(decisive)
		case t.isConstant():
			continue
		case t.eval != nil:
			others = append(others, t)
		default:
			var decides uint64
			for i, n := range t.table {
				decides |= uint64(bit(bit(n != 0) == decisive)) << i
			}
			simple.add(t.field, decides)
		}
		last, reads, varying = t, reads.and(t.reads), varying+1
	}
	if varying < 2 {
		return last
	}
	return term{reads: reads, eval: func(s packed, rest bool) int {
		if simple.met(s) {
			return decisive
		}
		for i := range others {
			if bit(others[i].eval(s, rest) != 0) == decisive {
				return decisive
			}
		}
		return 1 - decisive
	}}
}

// fieldTests asks whether any of several fields has a content that is listed for it.
type fieldTests struct {
	words  []wordTest
	tables []tableTest
}

// tableTest has a bit for each listed content.
type tableTest struct {
	field
	contents uint64
}

// wordTest compares fields of one word with a pattern, all at once. Those in unlike must differ
// from it to meet the test. Those in like must equal it.
type wordTest struct {
	pattern, unlike uint64
	like            runs
	word            int32
}

func (ts *fieldTests) met(s packed) bool {
	var met uint64
	for i := range ts.words {
		t := &ts.words[i]
		x := s[t.word] ^ t.pattern
		met |= x&t.unlike | t.like.high&^t.like.nonzero(x)
	}
	for i := range ts.tables {
		met |= ts.tables[i].contents >> (ts.tables[i].get(s) & 63) & 1
	}
	return met != 0
}

func (ts *fieldTests) add(f field, contents uint64) {
	others, mask := (1<<(f.mask+1)-1)&^contents, f.mask<<f.shift
	if bits.OnesCount64(contents) != 1 && bits.OnesCount64(others) != 1 {
		ts.tables = append(ts.tables, tableTest{f, contents})
		return
	}
	i := slices.IndexFunc(ts.words, func(t wordTest) bool { return t.word == f.word && (t.unlike|t.like.high|t.like.low)&mask == 0 })
	if i < 0 {
		i, ts.words = len(ts.words), append(ts.words, wordTest{word: f.word})
	}
	t := &ts.words[i]
	if bits.OnesCount64(others) == 1 {
		t.pattern, t.unlike = t.pattern|uint64(bits.TrailingZeros64(others))<<f.shift, t.unlike|mask
		return
	}
	t.pattern |= uint64(bits.TrailingZeros64(contents)) << f.shift
	t.like.add(mask)
}
