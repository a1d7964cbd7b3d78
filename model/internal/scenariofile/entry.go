package scenariofile

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/model/internal/text"
)

// Entry is a key, in lower case, with a value: one word, a list of words or a mapping of words.
// The errors of its methods start with a line number.
type Entry struct {
	Line int
	Key  string
	// Words holds the one word, or those of a list.
	Words []Word
	// Entries holds a mapping.
	Entries []Entry
	// Blank says that nothing follows the key, not even an empty list.
	Blank bool
}

// Word is a scalar as it was written.
type Word struct {
	Line int
	Text string
}

// One returns the entry's single value.
func (e Entry) One() (Word, error) {
	switch {
	case len(e.Entries) > 0, len(e.Words) > 1:
		return Word{}, errorAt(e.Line, "%s takes a single value, not a list or a mapping", text.Quote(e.Key))
	case len(e.Words) == 0, e.Words[0].Text == "":
		return Word{}, errorAt(e.Line, "%s has no value", text.Quote(e.Key))
	}
	return e.Words[0], nil
}

// List returns the items of a list. They may also stand in one value, with
// commas, semicolons, arrows or spaces between them. The word "none" alone is an empty list.
func (e Entry) List() ([]Word, error) {
	if len(e.Entries) > 0 {
		return nil, errorAt(e.Line, "%s takes a list, not a mapping", text.Quote(e.Key))
	}
	var items []Word
	for _, w := range e.Words {
		for item := range strings.FieldsSeq(separators.Replace(w.Text)) {
			items = append(items, Word{w.Line, item})
		}
	}
	if len(items) == 1 && strings.EqualFold(items[0].Text, "none") {
		return nil, nil
	}
	return items, nil
}

var separators = strings.NewReplacer(",", " ", ";", " ", "->", " ")

// Mapping returns the entries of a mapping. They may also be a list of NAME=VALUE, as on the command line.
func (e Entry) Mapping() ([]Entry, error) {
	entries := e.Entries
	for _, w := range e.Words {
		key, value, ok := strings.Cut(strings.Replace(w.Text, ":", "=", 1), "=")
		if !ok {
			return nil, errorAt(w.Line, "%s takes pairs of NAME: VALUE, not %s", text.Quote(e.Key), text.Quote(w.Text))
		}
		entries = append(entries, Entry{Line: w.Line, Key: plainKey(key), Words: []Word{{w.Line, strings.TrimSpace(value)}}})
	}
	return entries, distinct(entries)
}

func plainKey(key string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.ToLower(key), "_", " ")), "-")
}

func distinct(entries []Entry) error {
	lines := map[string]int{}
	for _, e := range entries {
		if first, ok := lines[e.Key]; ok {
			return errorAt(e.Line, "%s is given twice, first on line %d", text.Quote(e.Key), first)
		}
		lines[e.Key] = e.Line
	}
	return nil
}
