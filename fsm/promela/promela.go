// Package promela writes a system as a model for the SPIN model checker. SPIN
// stores exactly the states that [fsm.Check] finds with NoReduce, so each
// checks the other's counts and verdicts.
//
// [Export] needs no search. [Fit] runs one first, and gives a model that SPIN
// checks in less memory. Neither needs SPIN installed.
package promela

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Export returns the system, with its readings, amendments and properties, as
// Promela. A comment at the top says how to run it. An error means that the
// system is invalid, or has more distinct messages than a Promela int can number.
func Export(s fsm.System) ([]byte, error) {
	m, err := s.Build()
	if err != nil {
		return nil, err
	}
	return write(s, analyse(ir.Handle(m).Program(), nil))
}

func write(s fsm.System, r *reach) ([]byte, error) {
	x := &exporter{reach: r, sys: s, taken: map[string]bool{}, constants: map[constant]string{}}
	if err := x.number(); err != nil {
		return nil, err
	}
	x.name()
	// The rest comes first, because it settles which values need a name.
	var rest, head page
	x.declare(&rest)
	x.process(&rest)
	x.claims(&rest)
	x.introduce(&head)
	return []byte(head.String() + rest.String()), nil
}

// exporter holds the names and numbers under which a program's parts are written.
type exporter struct {
	*reach
	sys       fsm.System
	taken     map[string]bool
	constants map[constant]string
	vars      []string // empty for a variable that never changes
	queues    []*queue // nil for a link that nothing is sent on
	// duties numbers those of the program's duties that can be owed. It is empty without an Eventually property.
	duties map[int]int
	// armed names, for each witness that takes rows, the flag that its conditions held when the step began.
	armed map[int]string
}

const usage = `
     spin -a FILE && gcc -O2 -DSAFETY -DNOREDUCE -o pan pan.c && ./pan -n -m1000000 -c100
   fails one assertion, violated__N__NAME, for each violated property other than
   those of liveness. With spin -DWITNESSES it also fails reached__N__NAME for each
   witness that is reached, and applied__N__NAME for each property that is judged
   at all. Any other failed assertion is an overflow, and voids the run.
     spin -DLIVENESS -a FILE && gcc -O2 -DNOREDUCE -o pan pan.c && ./pan -n -m1000000 -a -N CLAIM
   finds an acceptance cycle if the property of a claim, eventually__N__NAME, is violated.`

const fitted = `
   This model is fitted to what gmmcheck's own search met: a link has no spare slots,
   and a row that was never taken has only its guard. Assertions check both.`

func (x *exporter) introduce(p *page) {
	p.line("/* %s, exported by gmmcheck.", harmless(x.Name))
	list := func(title string, items ...string) {
		if text := strings.Join(items, ", "); text != "" {
			p.line("   %s: %s", title, harmless(text))
		}
	}
	var readings, amendments []string
	for _, r := range x.sys.Readings {
		readings = append(readings, r.Name+"="+x.sys.Choice(r))
	}
	for _, a := range x.sys.Amendments {
		amendments = append(amendments, a.Name)
	}
	list("Bounds", x.sys.Bounds...)
	list("Edition", x.sys.Edition.Name)
	list("Readings", readings...)
	list("Amendments", amendments...)
	if x.untaken != nil {
		p.line("%s", fitted)
	}
	p.line("%s */\n", usage)
	if x.untaken != nil {
		p.line("#define NEVER_TAKEN assert(false)\n")
	}
	p.line("/* Values, each named with its number. */")
	numbers := map[string]int{}
	for c, name := range x.constants {
		numbers[name] = c.value
	}
	for _, name := range slices.Sorted(maps.Keys(numbers)) {
		p.line("#define %s %d", name, numbers[name])
	}
}

// page is indented text.
type page struct {
	strings.Builder
	depth int
}

func (p *page) line(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if !strings.HasPrefix(text, "#") {
		p.WriteString(strings.Repeat("   ", p.depth))
	}
	p.WriteString(text + "\n")
}

func (p *page) indent(body func()) {
	p.depth++
	body()
	p.depth--
}

// choice writes an if statement around the options that body writes.
func (p *page) choice(body func()) {
	p.line("if")
	body()
	p.line("fi;")
}

// option writes one option of a choice: its guard, then what body writes.
func (p *page) option(guard string, body func()) {
	p.line(":: %s ->", guard)
	p.indent(body)
}

// step writes an option that is one d_step.
func (p *page) step(guard string, body func()) {
	p.line(":: d_step { %s;", guard)
	p.indent(func() {
		body()
		p.line("};")
	})
}
