package findings

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings/internal/run"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

func failure(p fsm.Property) string { return cmp.Or(p.Failure, "The property "+p.Name+" fails") }

// title names the failure and its cause: an option of a reading, a race, a fault of a link, the crux, or else the first disturbance.
func (s *showing) title(crux trace.Step, telling bool) string {
	text := failure(s.broken())
	switch option := s.unsafeOption(); {
	case option != "" && s.trigger.demand() >= Disorder.demand():
		return text + " " + s.circumstance() + ", if " + option
	case option != "":
		return text + " if " + option
	case s.trigger != NoRace:
		return text + " " + s.circumstance()
	case s.stranded():
		return fmt.Sprintf("%s: the %s is left in %s when %s", text, s.role(crux), crux.To, happening(s.event(s.stimuli[0].At)[0]))
	case telling && crux.Text != "" && !crux.Environment:
		who := "the " + s.role(crux) + " "
		if strings.HasPrefix(lower(text), who) {
			who = "it "
		}
		decision, _, _ := strings.Cut(crux.Text, ", and ")
		if s.broken().Kind == fsm.Always {
			return text + " when " + who + decision
		}
		return text + ": " + who + decision
	case len(s.stimuli) > 0:
		var parts []string
		for i, step := range s.event(s.stimuli[0].At) {
			if i == 0 || step.Environment {
				parts = append(parts, happening(step))
			}
		}
		return text + " after " + enumerate(parts, "and")
	case s.turn >= 0:
		return text + " when " + happening(s.event(s.turn)[0])
	}
	return text
}

// unsafeOption is the text of the first option that the run needs, as a clause. It may be empty.
func (s *showing) unsafeOption() string {
	for _, name := range slices.Sorted(maps.Keys(s.unsafe)) {
		for _, o := range s.study.reading(name).Options {
			if o.Name == s.unsafe[name] {
				return lower(strings.TrimSuffix(o.Text, "."))
			}
		}
	}
	return ""
}

// circumstance puts a race or a fault into words: "when Cancel Location is lost".
func (s *showing) circumstance() string {
	if s.spark == nil {
		first := s.event(s.turn)[0]
		if rival := s.run.Rival(s.property, s.turn); rival != "" && first.Kind == trace.Receive {
			return "when " + first.Event + " overtakes " + rival
		}
		return "when " + happening(first)
	}
	step := s.event(s.spark.At)[0]
	if faultWords[step.Kind] != "" {
		return "when " + step.Event + " is " + faultWords[step.Kind]
	}
	text := "when " + s.sequence()
	switch late := s.latecomers(); {
	case len(late) > 0:
		return text + " before " + s.event(late[len(late)-1])[0].Event + " arrives"
	case len(s.spark.InFlight) > 0:
		return text + " before " + s.spark.InFlight[0] + " arrives"
	case len(s.spark.Running) > 0:
		return text + " while " + definite(s.spark.Running[0]) + " runs"
	}
	return text
}

func (s *showing) role(step trace.Step) string {
	return string(tableOf(s.study.System, step.Table).Role)
}

// definite puts an article before a name that is a phrase: "the guard timer", but "T3330".
func definite(name string) string {
	if strings.Contains(name, " ") {
		return "the " + name
	}
	return name
}

// sequence is the spark as a clause, after the disturbance before it if the two differ
// only in their last word: "the MS moves to SGSN-B and then to SGSN-C".
func (s *showing) sequence() string {
	text := happening(s.event(s.spark.At)[0])
	i := slices.IndexFunc(s.stimuli, func(d run.Disturbance) bool { return d.At == s.spark.At })
	if i < 1 {
		return text
	}
	earlier := happening(s.event(s.stimuli[i-1].At)[0])
	a, b := strings.Fields(earlier), strings.Fields(text)
	if n := len(b); n > 2 && len(a) == n && earlier != text && slices.Equal(a[:n-1], b[:n-1]) {
		if undoes(s.event(s.spark.At)[0], s.event(s.stimuli[i-1].At)[0]) {
			return earlier + " and back"
		}
		return earlier + " and then " + b[n-2] + " " + b[n-1]
	}
	return text
}

// undoes reports whether a step puts back a variable of another node that an earlier one changed.
func undoes(step, earlier trace.Step) bool {
	return slices.ContainsFunc(step.Changes, func(c trace.Change) bool {
		return c.Node != step.Node && slices.ContainsFunc(earlier.Changes, func(o trace.Change) bool {
			return o.Node == c.Node && o.Name == c.Name && o.Old == c.New
		})
	})
}

// happening is a step as a clause.
func happening(s trace.Step) string {
	if s.Kind == trace.Expiry {
		return definite(s.Event) + " expires at " + s.Node
	}
	return lower(s.Sentence())
}

// story tells the given events, some with every row, and the stimuli. It says "event", since a "step" is one of the specification's.
func (s *showing) story(crux trace.Step, told, inFull []int) string {
	at := slices.Clone(told)
	for _, d := range s.stimuli {
		at = append(at, d.At)
	}
	slices.Sort(at)
	var parts []string
	for _, i := range slices.DeleteFunc(slices.Compact(at), func(i int) bool { return i < 0 }) {
		var clauses []string
		for j, step := range s.event(i) {
			marked := step.Row == crux.Row && step.Number == crux.Number || step.Row == s.blamed.Row && step.Number == s.blamed.Number
			switch {
			case step.Table == "":
				clauses = append(clauses, step.Sentence())
			case step.Environment:
				clauses = append(clauses, lower(step.Sentence()))
			case marked || j == 0 || slices.Contains(inFull, i):
				clauses = append(clauses, step.Sentence()+bracket(s.trace.Citation(step)))
			}
		}
		parts = append(parts, fmt.Sprintf("At event %d, %s.", i+1, strings.Join(clauses, "; ")))
	}
	if s.trace.Loop > 0 {
		parts = append(parts, fmt.Sprintf("Events %d to %d then repeat for ever.", s.trace.Loop, s.trace.Len()))
	}
	p := s.broken()
	return strings.Join(append(parts, "This breaks "+p.Name+bracket(lower(strings.TrimSuffix(p.Text, ".")))+"."), " ")
}

func prefixed(before, text, after string) string {
	if text == "" {
		return ""
	}
	return before + text + after
}

func bracket(text string) string { return prefixed(" (", text, ")") }

var capitalised = regexp.MustCompile(`^(\p{Lu}\p{Ll}+|A) `)

// lower starts a sentence in lower case, unless it starts with an abbreviation.
func lower(text string) string {
	return capitalised.ReplaceAllStringFunc(text, strings.ToLower)
}

// slug makes an ID of words.
func slug(words ...string) string {
	apart := func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.Join(strings.FieldsFunc(strings.ToLower(strings.Join(words, " ")), apart), "-")
}

// enumerate gives "a, b and c".
func enumerate(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// appendNew appends the items that are not empty and not yet in the list.
func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if item != "" && !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func count[T any](items []T, is func(T) bool) (n int) {
	for _, item := range items {
		if is(item) {
			n++
		}
	}
	return n
}
