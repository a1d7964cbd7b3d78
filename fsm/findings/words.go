package findings

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

func failure(p fsm.Property) string { return cmp.Or(p.Failure, "The property "+p.Name+" fails") }

// circumstance completes a title: "when Cancel Location is lost".
func (s *showing) circumstance() string {
	if s.spark == nil {
		if s.turn < 0 {
			return ""
		}
		return "when " + happening(s.event(s.turn)[0])
	}
	step := s.event(s.spark.At)[0]
	switch {
	case faultWords[step.Kind] != "":
		return "when " + step.Event + " is " + faultWords[step.Kind]
	case !s.spark.Early:
		return "when " + happening(s.event(s.turn)[0])
	case len(s.spark.InFlight) > 0:
		return "when " + happening(step) + " before " + s.spark.InFlight[0] + " arrives"
	case len(s.spark.Running) > 0:
		return "when " + happening(step) + " while " + s.spark.Running[0] + " runs"
	default:
		return "when " + happening(step)
	}
}

// happening is a step as a clause.
func happening(s trace.Step) string {
	if s.Kind == trace.Expiry {
		return s.Event + " expires at " + s.Node
	}
	return lower(s.Sentence())
}

// story points at the steps that matter.
func (s *showing) story() string {
	var parts []string
	at := slices.Compact(slices.Sorted(slices.Values(s.landmarks())))
	for _, i := range slices.DeleteFunc(at, func(i int) bool { return i < 0 }) {
		step := s.event(i)[0]
		if s.blamed.Number == step.Number {
			step = s.blamed
		}
		parts = append(parts, fmt.Sprintf("At step %d, %s%s.", step.Number, lower(step.Sentence()), bracket(step.Clause)))
	}
	if s.trace.Loop > 0 {
		parts = append(parts, fmt.Sprintf("Steps %d to %d then repeat for ever.", s.trace.Loop, s.trace.Len()))
	}
	p := s.broken()
	return strings.Join(append(parts, "This breaks "+p.Name+bracket(lower(strings.TrimSuffix(p.Text, ".")))+"."), " ")
}

func bracket(text string) string {
	if text == "" {
		return ""
	}
	return " (" + text + ")"
}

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
