package model

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// Scenario is a start state and a budget of disturbances for the one set of tables.
// It is a value: changing a copy leaves the original as it was.
type Scenario struct {
	Name, Text string

	editions  []string
	witnesses []witness
	// fixed holds the built-in scenario's settings, and changed the user's.
	fixed, changed settings
	choices        map[string]string
	amendments     []string
}

type settings map[string]string

func with[M ~map[string]string](m M, key, value string) M {
	next := M{}
	maps.Copy(next, m)
	next[key] = value
	return next
}

// Lookup returns the built-in scenario of that name.
func Lookup(name string) (Scenario, error) {
	return find("scenario", name, Scenarios(), func(s Scenario) string { return s.Name })
}

// Editions lists the editions for which the scenario is meant, its own first.
func (s Scenario) Editions() []string { return slices.Clone(s.editions) }

// Set changes one of the [Settings].
func (s *Scenario) Set(name, value string) error {
	setting, err := find("setting", name, Settings(), func(s Setting) string { return s.Name })
	if err != nil {
		return err
	}
	if value, err = setting.parse(value); err != nil {
		return err
	}
	s.changed = with(s.changed, setting.Name, value)
	return nil
}

// Get returns the value of one of the [Settings], or "" for any other name.
// A route that is set brings the moves and SGSNs that it needs, unless those are set too.
func (s Scenario) Get(name string) string {
	if v, ok := s.changed[name]; ok {
		return v
	}
	if route := s.changed["route"]; route != "" && route != none {
		if name == "moves" {
			return strconv.Itoa(strings.Count(route, ","))
		} else if n := sgsnsOn(route); name == "sgsns" && n > 1 {
			return strconv.Itoa(n)
		}
	}
	if v, ok := s.fixed[name]; ok {
		return v
	} else if name == "edition" && len(s.editions) > 0 {
		return s.editions[0]
	}
	return defaults[name]
}

var defaults = func() settings {
	d := settings{}
	for _, s := range Settings() {
		d[s.Name] = s.Default
	}
	return d
}()

func sgsnsOn(route string) int {
	switch {
	case strings.Contains(route, "C"):
		return 3
	case strings.Contains(route, "B"):
		return 2
	}
	return 1
}

func (s Scenario) is(name, value string) bool { return s.Get(name) == value }

func (s Scenario) number(name string) int {
	n, _ := strconv.Atoi(s.Get(name))
	return n
}

func (s Scenario) list(name string) []string {
	if s.is(name, none) {
		return nil
	}
	return strings.Split(s.Get(name), ",")
}

// Read picks an option of one of the [Readings]. With "@" and a node after
// the name, as in "deferred-cancel@SGSN-A", it does so for that node alone.
func (s *Scenario) Read(name, option string) error {
	name, node, forNode := strings.Cut(name, "@")
	reading, err := find("reading", name, Readings(), func(r fsm.Reading) string { return r.Name })
	if err != nil {
		return err
	}
	chosen, err := find("option of "+reading.Name, option, reading.Options, amendmentName)
	if err != nil {
		return err
	}
	key := reading.Name
	if forNode {
		nodes := slices.Concat([]fsm.NodeID{msg.MS, msg.HLR}, msg.SGSNs(), msg.VLRs())
		id, err := find("node", node, nodes, func(id fsm.NodeID) string { return string(id) })
		if err != nil {
			return err
		}
		key += "@" + string(id)
	}
	s.choices = with(s.choices, key, chosen.Name)
	return nil
}

// Amend applies one of the [Amendments]. Applying it again changes nothing.
func (s *Scenario) Amend(name string) error {
	a, err := find("amendment", name, Amendments(), amendmentName)
	if err == nil && !slices.Contains(s.amendments, a.Name) {
		s.amendments = append(slices.Clip(s.amendments), a.Name)
	}
	return err
}

func amendmentName(a fsm.Amendment) string { return a.Name }

// Args gives the flags of gmmcheck that turn the built-in scenario into this one.
func (s Scenario) Args() []string {
	var args []string
	for _, name := range slices.Sorted(maps.Keys(s.changed)) {
		args = append(args, "--set", name+"="+s.changed[name])
	}
	for _, name := range slices.Sorted(maps.Keys(s.choices)) {
		args = append(args, "--reading", name+"="+s.choices[name])
	}
	for _, name := range s.amendments {
		args = append(args, "--amend", name)
	}
	return args
}

// bounds lists the budgets, and each other setting that is not at its default.
func (s Scenario) bounds() []string {
	var bounds []string
	for _, setting := range Settings() {
		always := slices.Contains([]string{"sgsns", "moves", "losses"}, setting.Name) || setting.Name == "move-when" && !s.is("moves", "0")
		if v := s.Get(setting.Name); setting.Name != "edition" && (always || v != setting.Default) {
			bounds = append(bounds, setting.Name+"="+v)
		}
	}
	return bounds
}

// check finds settings that contradict each other.
func (s Scenario) check() error {
	if route := s.Get("route"); sgsnsOn(route) > s.number("sgsns") {
		return fmt.Errorf("route %s needs %d SGSNs, but sgsns is %s", route, sgsnsOn(route), s.Get("sgsns"))
	}
	if s.is("edition", umts) {
		return nil
	}
	for _, only := range [][2]string{{"start", connected}, {"emsi", yes}, {"follow-on", yes}, {"camel", yes}} {
		if s.is(only[0], only[1]) {
			return fmt.Errorf("%s=%s needs edition=umts, not %s", only[0], only[1], s.Get("edition"))
		}
	}
	return nil
}
