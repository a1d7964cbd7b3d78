package properties

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/model"
)

// Subjects prepares scenarios for [findings.Survey] and [findings.Compare]. With no scenarios it gives
// what `gmmcheck report` searches: all of [Survey], with options that ask for dead rows and the editorials.
func Subjects(scenarios ...model.Scenario) ([]findings.Subject, findings.Options, error) {
	var o findings.Options
	if len(scenarios) == 0 {
		scenarios, o.Whole, o.Editorials = Survey(), true, editorials()
	}
	var subjects []findings.Subject
	repairs := model.Amendments()
	for _, s := range scenarios {
		system, err := System(s)
		if err != nil {
			return nil, o, err
		}
		subjects = append(subjects, findings.Subject{Scenario: s.Name, System: system, Repairs: repairs,
			Command: append([]string{"gmmcheck", "check", s.Name}, s.Args()...)})
	}
	return subjects, o, nil
}

func editorials() []findings.Finding {
	var list []findings.Finding
	for _, e := range model.Editorials() {
		f := findings.Finding{ID: "editorial-" + e.ID, Kind: findings.Editorial, Severity: fsm.Low.String(),
			Title: e.Title, Text: e.Text, Edition: e.Edition, Editions: []string{e.Edition}}
		for _, c := range e.Spec.Citations {
			if c.Step = ""; !slices.Contains(f.Clauses, c.String()) {
				f.Clauses = append(f.Clauses, c.String())
			}
		}
		list = append(list, f)
	}
	return list
}
