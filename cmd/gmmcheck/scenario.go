package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

// scenarioFlags are the flags of every command that takes a scenario. They win over a scenario file.
type scenarioFlags struct {
	Set     []string `group:"Scenario:" sep:"none" placeholder:"KEY=VALUE" help:"Change a setting. Repeatable."`
	Reading []string `group:"Scenario:" sep:"none" placeholder:"NAME=OPTION" help:"Pick an option of a reading; NAME@NODE picks it for one node. Repeatable."`
	Amend   []string `group:"Scenario:" placeholder:"NAME" help:"Apply an amendment. Repeatable."`
}

func (f *scenarioFlags) none() bool { return len(f.Set)+len(f.Reading)+len(f.Amend) == 0 }

// vary applies the flags to a scenario.
func (f *scenarioFlags) vary(s model.Scenario) (model.Scenario, error) {
	if err := eachPair("--set", "KEY=VALUE", f.Set, s.Set); err != nil {
		return s, err
	}
	if err := eachPair("--reading", "NAME=OPTION", f.Reading, s.Read); err != nil {
		return s, err
	}
	for _, name := range f.Amend {
		if err := s.Amend(name); err != nil {
			return s, fmt.Errorf("--amend: %w", err)
		}
	}
	return s, nil
}

func eachPair(flag, form string, pairs []string, apply func(key, value string) error) error {
	for _, pair := range pairs {
		key, value, ok := strings.Cut(pair, "=")
		if !ok {
			return fmt.Errorf("%s: %.200q is not of the form %s", flag, pair, form)
		}
		if err := apply(key, value); err != nil {
			return fmt.Errorf("%s: %w", flag, err)
		}
	}
	return nil
}

// scenario resolves a SCENARIO|FILE argument and applies the flags.
func (f *scenarioFlags) scenario(arg string) (model.Scenario, error) {
	s, err := model.Lookup(arg)
	if err != nil && isFile(arg) {
		s, err = model.Load(arg)
	}
	if err != nil {
		return s, err
	}
	return f.vary(s)
}

// isFile reports whether an argument that names no scenario is meant as a path.
func isFile(arg string) bool {
	info, err := os.Stat(arg)
	return err == nil && !info.IsDir() || strings.ContainsAny(arg, `./\`)
}

// system resolves a SCENARIO|FILE argument into a system with its properties.
func (f *scenarioFlags) system(arg string) (fsm.System, error) {
	s, err := f.scenario(arg)
	if err != nil {
		return fsm.System{}, err
	}
	return properties.System(s)
}

// scenarios resolves the arguments. With none, it gives each built-in scenario in each of its
// editions, less those that the flags do not fit, which it says in a note.
func (f *scenarioFlags) scenarios(args []string, c *console) ([]model.Scenario, error) {
	var list []model.Scenario
	for _, arg := range args {
		s, err := f.scenario(arg)
		if err != nil {
			return nil, err
		}
		list = append(list, s)
	}
	if len(args) > 0 {
		return list, nil
	}
	var misfit error
	misfits := 0
	for _, built := range properties.Survey() {
		s, err := f.vary(built)
		if err != nil {
			return nil, err
		} else if s.Get("edition") != built.Get("edition") {
			continue
		}
		if err := f.fit(s); err != nil {
			misfit, misfits = cmp.Or(misfit, err), misfits+1
		} else {
			list = append(list, s)
		}
	}
	if len(list) == 0 {
		return nil, misfit
	} else if misfit != nil {
		fmt.Fprintf(c.err, "gmmcheck: the flags do not fit %d of the %d systems, which are left out; the first is %v\n", misfits, misfits+len(list), misfit)
	}
	return list, nil
}

// fit says why the flags make a built-in scenario invalid, if they do.
func (f *scenarioFlags) fit(s model.Scenario) error {
	if f.none() {
		return nil
	}
	system, err := s.System()
	if err != nil {
		return err
	}
	if _, err := system.Tables(); err != nil {
		return fmt.Errorf("%s: %w", title(s), err)
	}
	return nil
}

// title names a scenario with its edition.
func title(s model.Scenario) string { return s.Name + " (" + s.Get("edition") + ")" }
