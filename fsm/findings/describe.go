package findings

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Describe puts a row into words.
func Describe(r fsm.Row) RowText {
	var from, marks []string
	for _, s := range r.Origins() {
		from = append(from, string(s))
	}
	if r.May {
		marks = append(marks, "may")
	}
	if r.Otherwise {
		marks = append(marks, "otherwise")
	}
	words := RowText{From: strings.Join(from, ", "), If: r.Guard(), Do: r.Do.String(), To: string(r.To),
		Mark: strings.Join(marks, ", "), Text: r.Text, Spec: r.Spec.String()}
	if r.On != nil {
		words.On = r.On.String()
	}
	if _, ok := r.On.(*fsm.Timer); ok {
		words.On += " expires"
	}
	return words
}
