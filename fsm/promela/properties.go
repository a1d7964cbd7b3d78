package promela

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

func (x *exporter) lively() bool {
	return slices.ContainsFunc(x.Properties, func(p ir.Property) bool { return p.Kind == ir.Eventually })
}

func (x *exporter) declareProperties(p *page) {
	p.line("\n/* Each of these flags fails an assertion once, so that one search gives every verdict. */")
	for i, property := range x.Properties {
		switch property.Kind {
		case ir.Sometimes:
			p.line("hidden byte %s;", x.propertyName(reached, i))
		case ir.Eventually:
			p.line("hidden byte %s;", x.propertyName(applied, i))
		default:
			p.line("hidden byte %s, %s;", x.propertyName(applied, i), x.propertyName(violated, i))
		}
		if name, ok := x.armed[i]; ok {
			p.line("hidden byte %s;", name)
		}
	}
	p.line("#define REPORT(flag) flag = true; assert(!flag)")
	if x.lively() {
		p.line(`
/* Weak fairness. Each link, timer and obliged row is a duty. fair_turn goes round them, and passes
   one when it is met or not owed. A run is fair if fair_turn reaches ALL_MET again and again. */`)
		p.line("#ifdef LIVENESS\n#define ALL_MET %d\n%s;", len(x.duties), narrowest("fair_turn", len(x.duties)))
		p.line("#define MEET(duty) fair_turn = fair_turn + (fair_turn == duty);\n#else\n#define MEET(duty)\n#endif")
	}
}

func (x *exporter) describe(p *page, property int) {
	own := x.sys.Properties[property]
	text := own.Name
	if own.Text != "" {
		text += ": " + own.Text
	}
	if source := own.Spec.String(); source != "" {
		text += " [" + source + "]"
	}
	p.line("/* %s */", harmless(text))
}

// monitors writes the options that judge the state and leave it as it is.
func (x *exporter) monitors(p *page) {
	x.reports(p, ":: d_step { !%s && %s -> REPORT(%[1]s) }", ir.Always, ir.Eventually, ir.Sometimes)
	if slices.ContainsFunc(x.Properties, func(p ir.Property) bool { return p.Kind == ir.AtRest }) {
		p.line("#ifndef LIVENESS")
		p.step("QUIESCENT", func() { x.reports(p, "if :: !%s && %s -> REPORT(%[1]s) :: else fi;", ir.AtRest) })
		p.line("#endif")
	}
}

// reports writes, for the properties of some kinds, each flag with the condition that raises it.
func (x *exporter) reports(p *page, format string, kinds ...ir.PropertyKind) {
	safety, witnesses := page{depth: p.depth}, page{depth: p.depth}
	report := func(p *page, prefix string, property int, cond *ir.Expr) {
		p.line(format, x.propertyName(prefix, property), x.condition(cond, nil))
	}
	for i, property := range x.Properties {
		if !slices.Contains(kinds, property.Kind) || property.HasTakes {
			continue
		}
		switch property.Kind {
		case ir.Sometimes:
			x.describe(&witnesses, i)
			report(&witnesses, reached, i, all(property.When, property.Holds))
		case ir.Eventually:
			report(&witnesses, applied, i, property.When)
		default:
			x.describe(&safety, i)
			report(&safety, violated, i, all(property.When, not(property.Holds)))
			report(&witnesses, applied, i, property.When)
		}
	}
	if safety.Len() > 0 {
		p.line("#ifndef LIVENESS\n%s#endif", &safety)
	}
	if witnesses.Len() > 0 {
		p.line("#ifdef WITNESSES\n%s#endif", &witnesses)
	}
}

// witness reports the witnesses that a row meets.
func (x *exporter) witness(p *page, row int) {
	for i, property := range x.Properties {
		if slices.Contains(property.Takes, row) && x.can(all(property.When, property.Holds), nil) {
			guard := "!" + x.propertyName(reached, i)
			if name, ok := x.armed[i]; ok {
				guard += " && " + name
			}
			p.line("#ifdef WITNESSES")
			p.line("if :: %s -> REPORT(%s) :: else fi;", guard, x.propertyName(reached, i))
			p.line("#endif")
		}
	}
}

// prologue notes what witnesses and fairness need to know of the state that a step leaves.
func (x *exporter) prologue(p *page) {
	for i, property := range x.Properties {
		if name, ok := x.armed[i]; ok {
			p.line("#ifdef WITNESSES")
			p.line("%s = %s;", name, x.condition(all(property.When, property.Holds), nil))
			p.line("#endif")
		}
	}
	if !x.lively() {
		return
	}
	p.line("#ifdef LIVENESS")
	p.line("d_step { fair_turn = (fair_turn == ALL_MET -> 0 : fair_turn);")
	p.indent(func() {
		for duty := range x.Duties() {
			if n, ok := x.duties[duty]; ok {
				p.line("fair_turn = fair_turn + (fair_turn == %d && %s);", n, x.condition(not(x.owed(duty)), nil))
			}
		}
		p.line("};")
	})
	p.line("#endif")
}

// standstill lets a run stay at rest for ever. It also keeps a step from blocking after its prologue.
func (x *exporter) standstill(p *page) {
	if x.lively() || len(x.armed) > 0 {
		p.line("#if defined(LIVENESS)%s", either(len(x.armed) > 0, " || defined(WITNESSES)", ""))
		p.line(":: QUIESCENT")
		p.line("#endif")
	}
}

func (x *exporter) discharge(p *page, duty int) {
	if n, ok := x.duties[duty]; ok {
		p.line("MEET(%d)", n)
	}
}

// claims writes, for each Eventually property, the fair runs that violate it.
func (x *exporter) claims(p *page) {
	for i, property := range x.Properties {
		if property.Kind != ir.Eventually {
			continue
		}
		p.line("\n#ifdef LIVENESS")
		x.describe(p, i)
		p.line(`never %s {
   do
   :: true
   :: %s -> break
   od;
unmet:
   do
   :: fair_turn != ALL_MET && %s
   :: fair_turn == ALL_MET && %[3]s -> break
   od;
accept:
   %[3]s -> goto unmet
}
#endif`, x.propertyName(eventually, i), x.condition(all(property.When, not(property.Holds)), nil), x.condition(not(property.Holds), nil))
	}
}
