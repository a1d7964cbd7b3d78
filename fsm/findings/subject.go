package findings

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Subject is a system to survey. Its edition is the name of the system's.
// Readings that the system has Choices for are left as they are; the others are swept.
type Subject struct {
	Scenario string
	System   fsm.System
	// Command is the command line that checks the system, if there is one. To reproduce
	// a finding it gains --reading, --amend, and one of --property, --gap, --overlap and --row.
	Command []string
	// Repairs are tried on each finding, to see which of them fix it.
	Repairs []fsm.Amendment
}

// Options steer a survey. The zero value is ready to use.
type Options struct {
	// Search limits each search. Its Progress is not called.
	Search fsm.Options
	// SweepStates is how many states the sweep of one subject's readings may visit before it stops and is
	// called partial. Each single change of a reading is searched regardless. Zero means [DefaultSweepStates].
	SweepStates int64
	// Whole says that the subjects are meant to reach every row, so that a row which none reaches is a finding.
	Whole bool
	// Editorials are ranked last and otherwise reported as they are.
	Editorials []Finding
	// Progress, if set, is told what has been done and what is in hand. Calls do not overlap.
	Progress func(string)
}

// DefaultSweepStates is the default of [Options.SweepStates].
const DefaultSweepStates = 60_000

// choices gives an option for some readings, with the keys of [fsm.System.Choices].
type choices map[string]string

func (c choices) with(reading, option string) choices {
	out := choices{}
	maps.Copy(out, c)
	out[reading] = option
	return out
}

// admits reports whether no reading has different options in the two.
func (c choices) admits(o choices) bool {
	for reading, option := range c {
		if other, ok := o[reading]; ok && other != option {
			return false
		}
	}
	return true
}

// pairs lists "reading=option", sorted.
func (c choices) pairs() []string {
	var pairs []string
	for _, reading := range slices.Sorted(maps.Keys(c)) {
		pairs = append(pairs, reading+"="+c[reading])
	}
	return pairs
}

func (s *Subject) edition() string { return s.System.Edition.Name }

func (s *Subject) reading(name string) fsm.Reading {
	i := slices.IndexFunc(s.System.Readings, func(r fsm.Reading) bool { return r.Name == name })
	if i < 0 {
		return fsm.Reading{Name: name}
	}
	return s.System.Readings[i]
}

// departures keeps the choices that the subject would not make by itself.
func (s *Subject) departures(c choices) choices {
	c = maps.Clone(c)
	maps.DeleteFunc(c, func(name, option string) bool { return s.System.Choice(s.reading(name)) == option })
	return c
}

// under returns the system with further choices and amendments.
func (s *Subject) under(c choices, amendments ...fsm.Amendment) fsm.System {
	system := s.System
	system.Choices = map[string]string{}
	maps.Copy(system.Choices, s.System.Choices)
	maps.Copy(system.Choices, c)
	system.Amendments = slices.Concat(system.Amendments, amendments)
	return system
}

var plainWord = regexp.MustCompile(`^[\w./=,@:+-]+$`)

// command spells the subject's command under some choices, quoted for a POSIX shell.
func (s *Subject) command(c choices, flags ...string) string {
	if len(s.Command) == 0 {
		return ""
	}
	words := slices.Clone(s.Command)
	for _, pair := range s.departures(c).pairs() {
		words = append(words, "--reading", pair)
	}
	words = append(words, flags...)
	for i, w := range words {
		if !plainWord.MatchString(w) {
			words[i] = "'" + strings.ReplaceAll(w, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// label names the subject for a reader: by its command, less the program and verb, if it has one.
func (s *Subject) label() string {
	const verb = 2
	switch {
	case len(s.Command) > verb:
		return strings.Join(s.Command[verb:], " ")
	case s.edition() != "":
		return s.Scenario + " (" + s.edition() + ")"
	default:
		return s.Scenario
	}
}
