// Package properties says what must hold of the 3GPP model, each property with its clause.
//
// [System] gives a scenario the properties that apply to it. `go test ./properties` checks
// every built-in scenario and compares each verdict with the one on record.
package properties

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
)

// property applies to the scenarios in which its premise can be met, so that none passes emptily.
type property struct {
	fsm.Property
	applies func(model.Scenario) bool
}

func all() []property { return slices.Concat(agreement(), progress(), userData()) }

// All lists the properties.
func All() []fsm.Property {
	var list []fsm.Property
	for _, p := range all() {
		list = append(list, p.Property)
	}
	return list
}

// System builds a scenario with the properties that apply to it, followed by its witnesses.
func System(s model.Scenario) (fsm.System, error) {
	system, err := s.System()
	var applying []fsm.Property
	for _, p := range all() {
		if p.applies == nil || p.applies(s) {
			applying = append(applying, p.Property)
		}
	}
	system.Properties = append(applying, system.Properties...)
	return system, err
}

// Survey lists each built-in scenario once for each edition that it is meant for.
func Survey() []model.Scenario {
	var list []model.Scenario
	for _, s := range model.Scenarios() {
		list = append(list, s)
		for _, edition := range s.Editions()[1:] {
			if s.Set("edition", edition) == nil {
				list = append(list, s)
			}
		}
	}
	return list
}
