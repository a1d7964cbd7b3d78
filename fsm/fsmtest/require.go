package fsmtest

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// TestingT is the part of [testing.T] that the helpers use.
type TestingT interface {
	Helper()
	Logf(format string, args ...any)
	Errorf(format string, args ...any)
	FailNow()
}

// RequireHolds searches the system and stops the test, printing a shortest counterexample,
// unless each named property holds. No name means all. The verdict "unknown" fails too.
func RequireHolds(t TestingT, s fsm.System, properties ...string) {
	t.Helper()
	outcomes, err := search(s, properties)
	for _, o := range outcomes {
		if o.Verdict != fsm.Holds {
			err = errors.Join(err, errors.New(describe(s, o)))
		}
	}
	stopOn(t, err)
}

// RequireViolated searches the system and stops the test unless the property is violated.
// It logs a shortest counterexample and returns it; a witness that is never reached has none.
func RequireViolated(t TestingT, s fsm.System, property string) *trace.Trace {
	t.Helper()
	outcomes, err := search(s, []string{property})
	if err == nil && outcomes[0].Verdict != fsm.Violated {
		err = fmt.Errorf("expected a violation, but %s", describe(s, outcomes[0]))
	}
	if stopOn(t, err) {
		return nil
	}
	t.Logf("%s", describe(s, outcomes[0]))
	return outcomes[0].Trace
}

func search(s fsm.System, properties []string) ([]fsm.Outcome, error) {
	s, err := narrow(s, properties)
	if err != nil {
		return nil, err
	}
	result, err := fsm.Check(context.Background(), s, fsm.Options{})
	if err != nil {
		return nil, err
	}
	return result.Properties, nil
}

// narrow leaves the system only the named properties, or all if none is named.
func narrow(s fsm.System, names []string) (fsm.System, error) {
	var known []string
	for _, p := range s.Properties {
		known = append(known, p.Name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return s, fsm.Unknown("property", name, known)
		}
	}
	if len(known) == 0 {
		return s, fmt.Errorf("system %q has no properties to check", s.Name)
	}
	if len(names) > 0 {
		s.Properties = slices.DeleteFunc(slices.Clone(s.Properties), func(p fsm.Property) bool { return !slices.Contains(names, p.Name) })
	}
	return s, nil
}

func describe(s fsm.System, o fsm.Outcome) string {
	verb := "is " + string(o.Verdict)
	if o.Verdict == fsm.Holds {
		verb = "holds"
	}
	text := fmt.Sprintf("%s %s in %s", o.Property.Name, verb, s.Name)
	if len(s.Bounds) > 0 {
		text += fmt.Sprintf(" %v", s.Bounds)
	}
	if o.Reason != "" {
		text += ": " + o.Reason
	}
	if o.Property.Text != "" {
		text += "\n" + o.Property.Text
	}
	if o.Trace != nil {
		text += "\n" + o.Trace.String()
	}
	return text
}

func build(s fsm.System) (*ir.Program, error) {
	m, err := s.Build()
	return ir.Handle(m).Program(), err
}

func stopOn(t TestingT, err error) (stopped bool) {
	t.Helper()
	if err != nil {
		t.Errorf("%v", err)
		t.FailNow()
	}
	return err != nil
}
