package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/spin"
	"github.com/gmmcheck/gmmcheck/fsm/promela"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

// scenario is the name of a built-in scenario, then settings as KEY=VALUE, with spaces between.
type scenario string

func (s scenario) title() string { return "`" + string(s) + "`" }

func (s scenario) command(b *bench) []string { return []string{b.self, "search", string(s)} }

func (s scenario) ours(b *bench) ([]string, error) { return s.command(b), nil }

func (s scenario) promela(b *bench) ([]byte, error) { return b.output(b.self, "export", string(s)) }

func (s scenario) verdicts(r spin.Report) ([]string, error) {
	system, err := s.system()
	var verdicts []string
	for i, p := range system.Properties {
		verdicts = append(verdicts, string(r.Verdict(i, p.Kind)))
	}
	return verdicts, err
}

// system leaves out liveness, which SPIN does not check under -DSAFETY.
func (s scenario) system() (fsm.System, error) {
	name, settings, _ := strings.Cut(string(s), " ")
	built, err := model.Lookup(name)
	if err != nil {
		return fsm.System{}, err
	}
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		if err := built.Set(key, value); err != nil {
			return fsm.System{}, err
		}
	}
	system, err := properties.System(built)
	system.Properties = slices.DeleteFunc(slices.Clone(system.Properties), func(p fsm.Property) bool { return p.Kind == fsm.Eventually })
	return system, err
}

// searchCmd is the process that is timed for a scenario.
type searchCmd struct {
	Scenario  scenario `arg:""`
	Workers   int      `arg:""`
	MaxStates int64
}

func (c *searchCmd) Run(b *bench) error {
	system, err := c.Scenario.system()
	if err != nil {
		return err
	}
	r, err := fsm.Check(b.ctx, system, fsm.Options{Workers: c.Workers, MaxStates: c.MaxStates, NoReduce: true})
	if err != nil {
		return err
	} else if !r.Complete && (c.MaxStates == 0 || r.States < c.MaxStates) {
		return fmt.Errorf("incomplete after %d states: %s", r.States, r.Reason)
	}
	fmt.Fprint(b.out, r.States)
	for _, o := range r.Properties {
		fmt.Fprint(b.out, " ", o.Verdict)
	}
	fmt.Fprintln(b.out)
	return nil
}

// exportCmd prints the Promela that SPIN is timed on.
type exportCmd struct {
	Scenario scenario `arg:""`
}

func (c *exportCmd) Run(b *bench) error {
	system, err := c.Scenario.system()
	if err != nil {
		return err
	}
	text, err := promela.Fit(b.ctx, system, fsm.Options{})
	if err == nil {
		_, err = b.out.Write(text)
	}
	return err
}
