package promela

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

var (
	notInWords = regexp.MustCompile(`[^A-Za-z0-9]+`)
	delimiters = strings.NewReplacer("*", "∗", `\`, "∖", "??", "? ?")
)

// harmless makes users' text safe within a comment: it can neither end the comment nor start a line.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, delimiters.Replace(text))
}

func word(text string) string {
	const longest = 40
	w := strings.Trim(notInWords.ReplaceAllString(text, "_"), "_")
	return w[:min(len(w), longest)]
}

// identifier joins two or more texts into a new name. No word of Promela, C
// or SPIN's verifier starts with a letter and has two underscores in a row.
func (x *exporter) identifier(texts ...string) string {
	words := make([]string, len(texts))
	for i, t := range texts {
		words[i] = word(t)
	}
	base := strings.Join(words, "__")
	if !unicode.IsLetter(rune(base[0])) || likePropertyName.MatchString(base) {
		base = "X" + base
	}
	name := base
	for n := 2; x.taken[name]; n++ {
		name = fmt.Sprintf("%s_%d", base, n)
	}
	x.taken[name] = true
	return name
}

func (x *exporter) owner(v ir.Var) string {
	if v.Node < 0 {
		return "shared"
	}
	return x.Nodes[v.Node].Name
}

// constant is a value of a domain, by its name and its number.
type constant struct {
	name  string
	value int
}

// literal writes a value, by name if its domain is known and is not one of numbers.
func (x *exporter) literal(v int, d *ir.Domain) string {
	if v < 0 {
		return fmt.Sprintf("(%d)", v)
	}
	number := strconv.Itoa(v)
	if d == nil || v >= len(d.Values) || d.Values[v] == number {
		return number
	}
	c := constant{d.Values[v], v}
	if x.constants[c] == "" {
		x.constants[c] = x.identifier(c.name, number)
	}
	return x.constants[c]
}

// propertyName names a flag or claim of a property. Its number lets a program find the property.
func (x *exporter) propertyName(prefix string, property int) string {
	return fmt.Sprintf("%s__%d__%s", prefix, property+1, word(x.Properties[property].Name))
}

var likePropertyName = regexp.MustCompile(`^[a-z]+__\d+__`)

// The prefixes of propertyName.
const (
	violated   = "violated"
	reached    = "reached"
	applied    = "applied"
	armed      = "armed"
	eventually = "eventually"
)

// name settles the names of the variables, flags and duties.
func (x *exporter) name() {
	x.vars = make([]string, len(x.Vars))
	for i, v := range x.Vars {
		if !x.held[i].fixed() {
			x.vars[i] = x.identifier(x.owner(v), v.Name)
		}
	}
	x.armed, x.duties = map[int]string{}, map[int]int{}
	for i, p := range x.Properties {
		if p.HasTakes && !x.values(all(p.When, p.Holds), nil).fixed() {
			x.armed[i] = x.propertyName(armed, i)
		}
	}
	for duty := range x.Duties() {
		if x.lively() && x.can(x.owed(duty), nil) {
			x.duties[duty] = len(x.duties)
		}
	}
}
