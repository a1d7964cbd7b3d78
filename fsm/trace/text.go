package trace

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	lineWidth = 110
	// The margins of an event's headline, of its rows, and of what a row changed.
	headMargin, rowMargin, effectMargin = 5, 7, 9
)

// String prints the numbered events, each with its rows, their clauses and what
// they changed; then the assumptions that the run rests on, and who believes what.
func (t *Trace) String() string {
	var p printer
	p.run(t, p.event, t.Beliefs())
	return p.String()
}

func (p *printer) run(t *Trace, event func(Event), beliefs []Node) {
	events := t.Events()
	if len(events) == 0 {
		p.line("", 0, "No event is needed: this is the start state.")
	}
	looping := false
	for _, e := range events {
		if t.Loop > 0 && e[0].Number >= t.Loop && !looping {
			looping = true
			p.line("", 0, "--- From here the run repeats for ever ---")
		}
		event(e)
	}
	if looping {
		p.line("", 0, fmt.Sprintf("--- Back to %d ---", t.Loop))
	}
	if len(p.assumptions) > 0 {
		p.line("", 0, "Assumed where the text is silent:")
	}
	for i, a := range p.assumptions {
		p.line(fmt.Sprintf("  A%d. ", i+1), rowMargin-1, a)
	}
	p.beliefs(beliefs, looping)
}

type printer struct {
	strings.Builder
	assumptions []string
}

func (p *printer) event(e Event) {
	number, headline := number(e), e.Headline()
	for i, s := range e {
		switch {
		case i > 0:
			p.line("", rowMargin, s.Sentence(), p.source(s))
		case s.Sentence() == headline:
			p.line(number, headMargin, headline, p.source(s))
		default:
			p.line(number, headMargin, headline)
			p.line("", rowMargin, s.Sentence(), p.source(s))
		}
		if effects := s.effects(); len(effects) > 0 {
			p.line("", effectMargin, punctuate(effects)...)
		}
		p.dropped(s)
	}
}

func number(e Event) string { return fmt.Sprintf("%3d. ", e[0].Number) }

func (p *printer) dropped(s Step) {
	for _, m := range s.Sent {
		if m.Dropped {
			p.line("", effectMargin, "DROPPED: "+m.Name+" does not reach "+m.To+"; the link is down")
		}
	}
}

// source gives "[03.60 6.9.1.2.2 step 2; assumed: A1]", numbering each assumption once.
func (p *printer) source(s Step) string {
	var parts []string
	if s.Gap {
		parts = append(parts, "GAP")
	}
	if s.Clause != "" {
		parts = append(parts, s.Clause)
	}
	if label := p.assume(s); label != "" {
		parts = append(parts, "assumed: "+label)
	}
	if len(parts) == 0 {
		return ""
	}
	return "[" + strings.Join(parts, "; ") + "]"
}

// assume gives the label of a step's assumption, if it has one. What the environment may do is the scenario, not an assumption.
func (p *printer) assume(s Step) string {
	if s.Assumption == "" || s.Environment {
		return ""
	} else if !slices.Contains(p.assumptions, s.Assumption) {
		p.assumptions = append(p.assumptions, s.Assumption)
	}
	return fmt.Sprintf("A%d", 1+slices.Index(p.assumptions, s.Assumption))
}

func (p *printer) beliefs(nodes []Node, looping bool) {
	if len(nodes) == 0 {
		return
	}
	heading := "In the end"
	if looping {
		heading = "After each round"
	}
	if slices.ContainsFunc(nodes, Node.decides) {
		heading += " (* decides the verdict)"
	}
	p.line("", 0, heading+":")
	widest := 0
	for _, n := range nodes {
		widest = max(widest, utf8.RuneCountInString(n.Name))
	}
	for _, n := range nodes {
		var states, vars []string
		for _, s := range n.States {
			states = append(states, s.Value+s.mark())
		}
		for _, v := range n.Vars {
			vars = append(vars, v.Name+"="+v.Value+v.mark())
		}
		for _, timer := range n.Timers {
			vars = append(vars, timer+" running")
		}
		p.line("  "+n.Name, widest+4, punctuate(states)...)
		if len(vars) > 0 {
			p.line("", widest+4, punctuate(vars)...)
		}
	}
}

func (v Value) mark() string {
	if v.Decisive {
		return "*"
	}
	return ""
}

func punctuate(parts []string) []string {
	for i := 0; i < len(parts)-1; i++ {
		parts[i] += ","
	}
	return parts
}

// line prints phrases from the margin on, with the lead in the margin. It breaks
// between phrases, and within one only if that is longer than a line.
func (p *printer) line(lead string, margin int, phrases ...string) {
	const hang = 2
	text, fresh := fmt.Sprintf("%-*s", margin, printable(lead)), true
	for _, phrase := range phrases {
		pieces := []string{printable(phrase)}
		if margin+hang+utf8.RuneCountInString(phrase) > lineWidth {
			pieces = strings.Fields(pieces[0])
		}
		for _, piece := range pieces {
			switch {
			case piece == "":
			case fresh:
				text, fresh = text+piece, false
			case utf8.RuneCountInString(text+piece) < lineWidth:
				text += " " + piece
			default:
				p.WriteString(text + "\n")
				text = strings.Repeat(" ", margin+hang) + piece
			}
		}
	}
	p.WriteString(text + "\n")
}

// printable keeps a name from breaking a line or steering the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}
