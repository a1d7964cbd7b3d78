package fsm

import (
	"slices"
	"strings"
)

// Document is a specification, such as "24.008".
type Document string

// Citation is a place in a document. Step is a numbered step or a lettered case, or empty.
type Citation struct {
	Document     Document
	Clause, Step string
}

// String gives "03.60 6.9.1.2.2 step 4" for a numbered step and "24.008 4.7.5.1.5 c" for any other.
func (c Citation) String() string {
	s := strings.TrimSpace(string(c.Document) + " " + c.Clause)
	switch {
	case c.Step == "":
		return s
	case c.Step[0] >= '0' && c.Step[0] <= '9':
		return s + " step " + c.Step
	default:
		return s + " " + c.Step
	}
}

// Source says where a row or property comes from: clauses, an assumption with its reason, or both.
type Source struct {
	Citations  []Citation
	Assumption string
}

// Clause cites a clause of the document.
func (d Document) Clause(clause string) Source {
	return Source{Citations: []Citation{{Document: d, Clause: clause}}}
}

// Assume is the source of what no text says.
func Assume(reason string) Source { return Source{Assumption: reason} }

// Step narrows the source's last clause to one or more of its steps or cases.
func (s Source) Step(steps ...string) Source {
	if len(s.Citations) == 0 || len(steps) == 0 {
		return s
	}
	last := s.Citations[len(s.Citations)-1]
	s.Citations = slices.Clone(s.Citations[:len(s.Citations)-1])
	for _, last.Step = range steps {
		s.Citations = append(s.Citations, last)
	}
	return s
}

// And joins sources.
func (s Source) And(others ...Source) Source {
	for _, o := range others {
		s.Citations = slices.Concat(s.Citations, o.Citations)
		s.Assumption = strings.TrimSpace(s.Assumption + " " + o.Assumption)
	}
	return s
}

// Assuming adds an assumption to the clauses.
func (s Source) Assuming(reason string) Source { return s.And(Assume(reason)) }

func (s Source) clauses() []string {
	var parts []string
	for _, c := range s.Citations {
		if part := c.String(); !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return parts
}

// String lists the citations, then the assumption.
func (s Source) String() string {
	parts := s.clauses()
	if s.Assumption != "" {
		parts = append(parts, "assumed: "+s.Assumption)
	}
	return strings.Join(parts, "; ")
}
