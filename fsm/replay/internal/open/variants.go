package open

import (
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// variant is a system built with one option for each of some readings. It
// contributes the rows on which just those readings bear.
type variant struct {
	*ir.Program
	system  int
	choices []choice
	// bearing lists the readings left open that bear on each row.
	bearing map[string][]string
}

type choice struct {
	reading fsm.Reading
	option  int
}

func (v *variant) contributes(r *ir.Row) bool {
	return r.Probe == "" && slices.EqualFunc(v.bearing[r.ID], v.choices, func(name string, c choice) bool { return name == c.reading.Name })
}

func build(s fsm.System) (*ir.Program, error) {
	s.Properties = nil
	m, err := s.Build()
	return ir.Handle(m).Program(), err
}

// variants builds each system, and builds it again for each option of the open readings that bear on the node.
func variants(node fsm.NodeID, systems []fsm.System) ([]*variant, error) {
	var all []*variant
	for i, s := range withSameNodes(systems) {
		p, err := build(s)
		if err != nil {
			return nil, err
		}
		base := &variant{Program: p, system: i, bearing: bearing(p, node, s.Choices)}
		all = append(all, base)
		groups := map[string][]string{}
		for _, names := range base.bearing {
			groups[strings.Join(names, " ")] = names
		}
		var wanted [][]choice
		for _, key := range slices.Sorted(maps.Keys(groups)) {
			wanted = append(wanted, combinations(s.Readings, groups[key])...)
		}
		for k, built := range buildEach(s, p, wanted) {
			if built != nil {
				all = append(all, &variant{Program: built, system: i, bearing: base.bearing, choices: wanted[k]})
			}
		}
	}
	return all, nil
}

// buildEach gives a program for each list of choices, or nil where they clash, so that no reader holds them together.
// Building is slow, so lists that do not contradict each other share a program.
func buildEach(s fsm.System, base *ir.Program, wanted [][]choice) []*ir.Program {
	programs, settled := make([]*ir.Program, len(wanted)), make([]bool, len(wanted))
	for k, choices := range wanted {
		if !slices.ContainsFunc(choices, func(c choice) bool { return c.option > 0 }) {
			programs[k], settled[k] = base, true
		}
	}
	for slices.Contains(settled, false) {
		var together []choice
		var members []int
		for k, choices := range wanted {
			if !settled[k] && !contradict(together, choices) {
				together, members, settled[k] = append(together, choices...), append(members, k), true
			}
		}
		shared, err := build(chosen(s, together))
		for _, k := range members {
			if err == nil {
				programs[k] = shared
			} else if alone, err := build(chosen(s, wanted[k])); err == nil {
				programs[k] = alone
			}
		}
	}
	return programs
}

func contradict(as, bs []choice) bool {
	return slices.ContainsFunc(as, func(a choice) bool {
		return slices.ContainsFunc(bs, func(b choice) bool { return a.reading.Name == b.reading.Name && a.option != b.option })
	})
}

// withSameNodes gives each system the nodes of all, so that a node has one number throughout.
func withSameNodes(systems []fsm.System) []fsm.System {
	named := func(id fsm.NodeID) func(fsm.Node) bool { return func(n fsm.Node) bool { return n.ID == id } }
	var all []fsm.Node
	for _, s := range systems {
		for _, n := range s.Nodes {
			if !slices.ContainsFunc(all, named(n.ID)) {
				all = append(all, n)
			}
		}
	}
	systems = slices.Clone(systems)
	for i, s := range systems {
		systems[i].Nodes = slices.Clone(all)
		for _, n := range s.Nodes {
			systems[i].Nodes[slices.IndexFunc(all, named(n.ID))] = n
		}
	}
	return systems
}

func bearing(p *ir.Program, node fsm.NodeID, fixed map[string]string) map[string][]string {
	readings := map[string][]string{}
	for _, r := range p.Rows {
		if n := p.Nodes[r.Node]; n.Name != string(node) && !n.Environment {
			continue
		}
		for _, name := range append([]string{r.Probe}, r.Readings...) {
			if _, ok := fixed[name]; !ok && name != "" && !slices.Contains(readings[r.ID], name) {
				readings[r.ID] = append(readings[r.ID], name)
				slices.Sort(readings[r.ID])
			}
		}
	}
	return readings
}

func combinations(readings []fsm.Reading, names []string) [][]choice {
	all := [][]choice{nil}
	for _, name := range names {
		r := readings[slices.IndexFunc(readings, func(r fsm.Reading) bool { return r.Name == name })]
		var longer [][]choice
		for _, choices := range all {
			for option := range r.Options {
				longer = append(longer, append(slices.Clip(choices), choice{r, option}))
			}
		}
		all = longer
	}
	return all
}

func chosen(s fsm.System, choices []choice) fsm.System {
	fixed := map[string]string{}
	maps.Copy(fixed, s.Choices)
	for _, c := range choices {
		fixed[c.reading.Name] = c.reading.Options[c.option].Name
	}
	s.Choices = fixed
	return s
}
