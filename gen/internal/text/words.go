package text

import (
	"cmp"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
)

// Count gives "1 search" or "1,200 searches".
func Count[N int | int64](n N, noun string) string {
	var plural string
	if strings.HasSuffix(noun, "ch") {
		plural = noun + "es"
	}
	return humanize.Comma(int64(n)) + " " + english.PluralWord(int(min(n, 2)), noun, plural)
}

// Part is a labelled part of a row or of a finding.
type Part struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Filled returns the parts that have a value.
func Filled(parts ...Part) []Part {
	var filled []Part
	for _, p := range parts {
		if p.Value != "" {
			filled = append(filled, p)
		}
	}
	return filled
}

// Parts lists what a row has, in the order in which it reads.
func Parts(r findings.RowText) []Part {
	return Filled(Part{"from", cmp.Or(r.From, "any state")}, Part{"on", r.On}, Part{"if", r.If},
		Part{"do", r.Do}, Part{"to", r.To}, Part{"mark", r.Mark}, Part{"source", r.Spec})
}
