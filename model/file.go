package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/internal/scenariofile"
	"github.com/gmmcheck/gmmcheck/model/internal/text"
)

// The keys of a scenario file that are not settings.
const (
	extendsKey  = "extends"
	readingsKey = "readings"
	amendKey    = "amend"
)

// Load reads a scenario file: the built-in scenario that it extends, with its
// settings, readings and amendments. The result keeps the built-in scenario's
// name, and [Scenario.Args] gives what the file changed.
// An error starts with the path and, where one line is at fault, its number.
func Load(path string) (Scenario, error) {
	f, err := text.Open(path)
	if err != nil {
		return Scenario{}, err
	}
	defer func() { _ = f.Close() }()
	entries, err := scenariofile.Read(path, f)
	if err != nil {
		return Scenario{}, err
	}
	s, err := fromEntries(entries)
	if err != nil {
		return Scenario{}, fmt.Errorf("%s:%w", path, err)
	}
	return s, nil
}

func atLine(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%d: %w", line, err)
}

func fromEntries(entries []scenariofile.Entry) (Scenario, error) {
	s, err := extended(entries)
	if err != nil {
		return Scenario{}, err
	}
	// A later line may mend a contradiction. One that stays is put at the line that brought it.
	var contradiction error
	line := 0
	for _, e := range entries {
		if err := s.apply(e); err != nil {
			return Scenario{}, err
		}
		if err := s.check(); fmt.Sprint(err) != fmt.Sprint(contradiction) {
			contradiction, line = err, e.Line
		}
	}
	return s, atLine(line, contradiction)
}

// extended checks the keys, so that a mistyped "extends" is named as one, and returns the scenario extended.
func extended(entries []scenariofile.Entry) (Scenario, error) {
	keys := []string{extendsKey, readingsKey, amendKey}
	for _, s := range Settings() {
		keys = append(keys, s.Name)
	}
	for _, e := range entries {
		if !slices.Contains(keys, e.Key) {
			return Scenario{}, atLine(e.Line, unknownKey(e.Key, keys))
		}
	}
	i := slices.IndexFunc(entries, func(e scenariofile.Entry) bool { return e.Key == extendsKey })
	if i < 0 {
		return Scenario{}, fmt.Errorf(`1: the file must name a built-in scenario to start from, as in "%s: %s"`, extendsKey, Scenarios()[0].Name)
	}
	name, err := entries[i].One()
	if err != nil {
		return Scenario{}, err
	}
	s, err := Lookup(name.Text)
	return s, atLine(name.Line, err)
}

func unknownKey(key string, keys []string) error {
	name, _, _ := strings.Cut(key, "@")
	switch {
	case slices.ContainsFunc(Readings(), func(r fsm.Reading) bool { return r.Name == name }):
		return fmt.Errorf("%s is a reading: indent it under %q", name, readingsKey+":")
	case strings.HasPrefix(key, amendKey):
		return fmt.Errorf("unknown key %s; did you mean %q?", text.Quote(key), amendKey)
	}
	return fsm.Unknown("key", key, keys)
}

func (s *Scenario) apply(e scenariofile.Entry) error {
	switch e.Key {
	case extendsKey:
		return nil
	case readingsKey:
		return s.applyReadings(e)
	case amendKey:
		names, err := e.List()
		for _, name := range names {
			if err := s.Amend(name.Text); err != nil {
				return atLine(name.Line, err)
			}
		}
		return err
	default:
		return s.applySetting(e)
	}
}

func (s *Scenario) applyReadings(e scenariofile.Entry) error {
	readings, err := e.Mapping()
	if err != nil {
		return err
	}
	for _, reading := range readings {
		option, err := reading.One()
		if err != nil {
			return err
		}
		if err := s.Read(reading.Key, option.Text); err != nil {
			return atLine(reading.Line, err)
		}
	}
	return nil
}

func (s *Scenario) applySetting(e scenariofile.Entry) error {
	all := Settings()
	setting := all[slices.IndexFunc(all, func(s Setting) bool { return s.Name == e.Key })]
	if !setting.List || e.Blank {
		value, err := e.One()
		if err != nil {
			return err
		}
		return atLine(value.Line, s.Set(e.Key, yesOrNo(setting, value.Text)))
	}
	words, err := e.List()
	if err != nil {
		return err
	}
	if len(words) == 0 {
		return atLine(e.Line, s.Set(e.Key, none))
	}
	var values []string
	for _, w := range words {
		if _, err := find("value of "+e.Key, w.Text, setting.Values, func(v string) string { return v }); err != nil {
			return atLine(w.Line, err)
		}
		values = append(values, w.Text)
	}
	return atLine(e.Line, s.Set(e.Key, strings.Join(values, ",")))
}

// yesOrNo takes YAML's other spellings of the two, which a program that writes YAML may choose.
func yesOrNo(setting Setting, value string) string {
	if slices.Contains(setting.Values, yes) {
		switch strings.ToLower(value) {
		case "true", "on":
			return yes
		case "false", "off":
			return no
		}
	}
	return value
}
