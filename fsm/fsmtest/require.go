package fsmtest

import (
	"cmp"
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
// unless each named property holds. No name means all. The verdict "unknown" fails too, and so
// does a system in which nothing can happen. Gaps and overlaps do not fail the test; they are logged.
func RequireHolds(t TestingT, s fsm.System, properties ...string) {
	t.Helper()
	result, err := search(s, properties)
	if stopOn(t, err) {
		return
	}
	for _, g := range result.Gaps {
		t.Logf("gap: table %s has no row for %s in %s", g.Table, g.Event, g.State)
	}
	for _, o := range result.Overlaps {
		t.Logf("overlap: rows %s and %s disagree on %s in %s", o.Rows[0], o.Rows[1], cmp.Or(o.Event, "what to do"), o.State)
	}
	if result.Complete && result.Transitions == 0 {
		err = fmt.Errorf("nothing can happen in system %q: it needs a row with no On, or a running timer, to start it", s.Name)
	}
	for _, o := range result.Properties {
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
	result, err := search(s, []string{property})
	if err == nil && result.Properties[0].Verdict != fsm.Violated {
		err = fmt.Errorf("expected a violation, but %s", describe(s, result.Properties[0]))
	}
	if stopOn(t, err) {
		return nil
	}
	t.Logf("%s", describe(s, result.Properties[0]))
	return result.Properties[0].Trace
}

func search(s fsm.System, properties []string) (*fsm.Result, error) {
	s, err := narrow(s, properties)
	if err != nil {
		return nil, err
	}
	return fsm.Check(context.Background(), s, fsm.Options{})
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
	text := fmt.Sprintf("%s %s in %s", o.Property.Name, verb, cmp.Or(s.Name, "the system"))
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
