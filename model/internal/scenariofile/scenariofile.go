// Package scenariofile reads the YAML of a scenario file into entries that
// remember their lines. It does not know which names and values exist.
package scenariofile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/gmmcheck/gmmcheck/model/internal/text"
)

// Limits on a file. The format itself nests two deep.
const (
	maxSize  = 256 << 10
	maxDepth = 8
	maxAlias = 100
)

// Read returns the entries of a file in their order. Its errors start with name.
func Read(name string, in io.Reader) ([]Entry, error) {
	var source strings.Builder
	limited := &io.LimitedReader{R: in, N: maxSize + 1}
	err := text.Lines(name, text.Decode(limited), func(number int, line string) error {
		if hashedCause.MatchString(line) {
			return fmt.Errorf(`%s:%d: "#" starts a comment; write a cause without it, and a comment with a space after it`, name, number)
		} else if fence.MatchString(line) {
			line = ""
		}
		source.WriteString(line + "\n")
		return nil
	})
	if limited.N == 0 {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d KiB", name, maxSize>>10)
	} else if err != nil {
		return nil, err
	}
	entries, err := parse(source.String())
	if err != nil {
		return nil, fmt.Errorf("%s:%w", name, err)
	}
	return entries, nil
}

func errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%d: %s", line, fmt.Sprintf(format, args...))
}

var (
	yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	// fence comes with an example that is pasted from Markdown.
	fence = regexp.MustCompile("^ *```\\w* *$")
	// hashedCause is a cause as 3GPP writes it, which YAML would drop without a word.
	hashedCause = regexp.MustCompile(`(?i)^ *(causes *:|-)[ \d,;[]*#\d`)
	// tightColon is a key with no space after its colon, which YAML takes for part of a longer word.
	tightColon = regexp.MustCompile(`(?m)^( *[A-Za-z][\w@-]* *:)([^ \n])`)
)

func parse(source string) ([]Entry, error) {
	decoder := yaml.NewDecoder(strings.NewReader(tightColon.ReplaceAllString(source, "$1 $2")))
	var root *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, nil
		case errors.Is(err, io.EOF):
			return mapping(root, 1)
		case err != nil:
			return nil, badYAML(err)
		case isEmpty(document.Content[0]):
		case root != nil:
			return nil, errorAt(document.Line, "a second YAML document; a file holds one scenario")
		default:
			root = document.Content[0]
		}
	}
}

func badYAML(err error) error {
	line, cause := "1", err.Error()
	if m := yamlError.FindStringSubmatch(cause); m != nil {
		if cause = cause[len(m[0]):]; m[1] != "" {
			line = m[1]
		}
	}
	if strings.Contains(cause, "max depth") {
		cause = fmt.Sprintf("nested deeper than the limit of %d levels", maxDepth)
	}
	return fmt.Errorf("%s: bad YAML: %.200s", line, cause)
}

func isEmpty(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

func mapping(n *yaml.Node, depth int) ([]Entry, error) {
	if n.Kind != yaml.MappingNode {
		return nil, errorAt(n.Line, "expected lines of KEY: VALUE, such as \"extends: inter-sgsn-rau\"")
	}
	if depth > maxDepth {
		return nil, errorAt(n.Line, "nested deeper than the limit of %d levels", maxDepth)
	}
	var entries []Entry
	for i := 0; i < len(n.Content); i += 2 {
		key, err := word(n.Content[i])
		if err != nil {
			return nil, err
		}
		e := Entry{Line: key.Line, Key: plainKey(key.Text)}
		if err := e.fill(n.Content[i+1], depth); err != nil {
			return nil, err
		}
		// YAML reads {a:b} as one key with no value.
		if name, value, ok := strings.Cut(key.Text, ":"); ok && e.Blank {
			e = Entry{Line: e.Line, Key: plainKey(name), Words: []Word{{e.Line, value}}}
		}
		entries = append(entries, e)
	}
	return entries, distinct(entries)
}

func (e *Entry) fill(value *yaml.Node, depth int) (err error) {
	items := []*yaml.Node{value}
	switch {
	case isEmpty(value):
		e.Blank = true
		return nil
	case value.Kind == yaml.MappingNode:
		e.Entries, err = mapping(value, depth+1)
		return err
	case value.Kind == yaml.SequenceNode:
		items = value.Content
	}
	for _, item := range items {
		// A list of one-line mappings says the same as a mapping.
		if item.Kind == yaml.MappingNode {
			entries, err := mapping(item, depth+1)
			if err != nil {
				return err
			}
			e.Entries = append(e.Entries, entries...)
			continue
		}
		w, err := word(item)
		if err != nil {
			return err
		}
		e.Words = append(e.Words, w)
	}
	return nil
}

// word reads a scalar. An alias may stand only for a scalar, so that no small file expands into a large one.
func word(n *yaml.Node) (Word, error) {
	line := n.Line
	if n.Kind == yaml.AliasNode {
		if n = n.Alias; n.Kind != yaml.ScalarNode || len(n.Value) > maxAlias {
			return Word{}, errorAt(line, "an alias may stand only for a single value of up to %d bytes", maxAlias)
		}
	}
	if n.Kind != yaml.ScalarNode {
		return Word{}, errorAt(line, "expected a single value, found a list or a mapping")
	}
	return Word{line, strings.TrimSpace(n.Value)}, nil
}
