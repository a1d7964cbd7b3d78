// Package transcript plays scripted runs of a system and compares them with what a file expects.
//
// In a transcript, a line that starts with # is prose, an indented line is
// expected output, and any other line is a command. docs/testing.md lists the commands.
//
//	scenario login
//	# The client asks, and repeats its request when the first is lost.
//	take client-asks
//	        Client: WAITING; start retry
//	lose Request
//	    Client -> Server: Request is lost
package transcript

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/natefinch/atomic"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Case is the part of a transcript from one scenario command to the next.
type Case struct {
	// Scenario has the words that follow "scenario".
	Scenario []string
	// Text is the case as the file has it, with its expected output.
	Text string
	path string
	line int
}

// String gives the file and the line at which the case starts.
func (c Case) String() string { return fmt.Sprintf("%s:%d", c.path, c.line) }

// Read returns the cases of a file. Their texts, joined, are the file.
func Read(path string) ([]Case, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	cases, n := []Case{{path: path, line: 1}}, 0
	for line := range strings.Lines(strings.ReplaceAll(string(data), "\r\n", "\n")) {
		n++
		c := &cases[len(cases)-1]
		if words := strings.Fields(line); isCommand(line) && words[0] == "scenario" && len(words) > 1 {
			if c.Scenario != nil {
				cases = append(cases, Case{path: path, line: n})
				c = &cases[len(cases)-1]
			}
			c.Scenario = words[1:]
		} else if isCommand(line) && c.Scenario == nil {
			return nil, fmt.Errorf("%s:%d: the first command must be \"scenario NAME\"", path, n)
		}
		c.Text += strings.TrimSuffix(line, "\n") + "\n"
	}
	if cases[0].Scenario == nil {
		return nil, fmt.Errorf("%s: no scenario command", path)
	}
	return cases, nil
}

func isOutput(line string) bool { return line[0] == ' ' || line[0] == '\t' }

func isCommand(line string) bool {
	return strings.TrimSpace(line) != "" && line[0] != '#' && !isOutput(line)
}

// Play runs the case's commands on the rows of one model, from the start state of another, which
// may be the same. So one build of a mutant serves all the cases that differ only in their start.
//
// It returns the case's text with the output that the commands gave, and the rows
// that they took. After an error it returns as much as it has.
func (c Case) Play(rows, start fsm.Model) (text string, taken fsmtest.Coverage, err error) {
	p, n := newPlayer(ir.Handle(rows).Program(), ir.Handle(start).Program()), c.line-1
	var prose strings.Builder
	for line := range strings.Lines(c.Text) {
		n++
		if isOutput(line) {
			continue
		}
		if prose.WriteString(line); !isCommand(line) {
			continue
		}
		p.out.WriteString(prose.String())
		prose.Reset()
		if strings.Fields(line)[0] == "scenario" {
			continue
		}
		if err := p.command(line); err != nil {
			return p.out.String(), p.taken, fmt.Errorf("%s:%d: %w", c.path, n, err)
		}
	}
	p.listInFlight()
	return p.out.String() + prose.String(), p.taken, nil
}

// Require plays each case of a file on the system that open returns for its scenario, and fails
// the test if the output differs from the file's. With rewrite, it writes the output into the file instead.
func Require(t fsmtest.TestingT, path string, open func(scenario []string) (fsm.System, error), rewrite bool) {
	t.Helper()
	cases, err := Read(path)
	var want, got strings.Builder
	for _, c := range cases {
		text, problem := c.openAndPlay(open)
		if problem != nil {
			err = errors.Join(err, fmt.Errorf("%w\n%s", problem, text))
		}
		want.WriteString(c.Text)
		got.WriteString(text)
	}
	switch {
	case err != nil || got.String() == want.String():
	case rewrite:
		err = atomic.WriteFile(path, strings.NewReader(got.String()))
	default:
		err = fmt.Errorf("%s:%s", path, difference(want.String(), got.String()))
	}
	if err != nil {
		t.Errorf("%v", err)
		t.FailNow()
	}
}

func (c Case) openAndPlay(open func([]string) (fsm.System, error)) (string, error) {
	s, err := open(c.Scenario)
	if err != nil {
		return "", fmt.Errorf("%s: %w", c, err)
	}
	m, err := s.Build()
	if err != nil {
		return "", fmt.Errorf("%s: %w", c, err)
	}
	text, _, err := c.Play(m, m)
	return text, err
}

// difference shows the first line at which two texts part, and the next few of each.
func difference(want, got string) string {
	const shown = 4
	a, b, i := strings.Split(want, "\n"), strings.Split(got, "\n"), 0
	for i < min(len(a), len(b)) && a[i] == b[i] {
		i++
	}
	return fmt.Sprintf("%d: the file has\n%s\nand the tables give\n%s", i+1,
		strings.Join(a[i:min(i+shown, len(a))], "\n"), strings.Join(b[i:min(i+shown, len(b))], "\n"))
}
