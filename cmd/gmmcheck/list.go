package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

type listCmd struct {
	Kinds []string `arg:"" optional:"" name:"kind" help:"Any of scenarios, tables, properties, settings, readings and amendments (default: all)."`
	JSON  bool     `name:"json" help:"Print JSON."`
}

func (*listCmd) Help() string {
	return examples("list scenarios", "list readings amendments", "list --json")
}

// entry is one named thing. What does not apply to its kind is empty.
type entry struct {
	Name     string   `json:"name"`
	Text     string   `json:"text"`
	Clause   string   `json:"clause,omitempty"`
	Editions []string `json:"editions,omitempty"`
	Bounds   []string `json:"bounds,omitempty"`
	Values   string   `json:"values,omitempty"`
	Default  string   `json:"default,omitempty"`
	Options  []entry  `json:"options,omitempty"`
}

type listJSON struct {
	Format     int     `json:"format"`
	Scenarios  []entry `json:"scenarios,omitempty"`
	Tables     []entry `json:"tables,omitempty"`
	Properties []entry `json:"properties,omitempty"`
	Settings   []entry `json:"settings,omitempty"`
	Readings   []entry `json:"readings,omitempty"`
	Amendments []entry `json:"amendments,omitempty"`
}

// listing is one kind of entry, and where its entries go.
type listing struct {
	kind, heading string
	entries       *[]entry
	list          func() []entry
}

func (cmd *listCmd) Run(c *console) error {
	all := listJSON{Format: findings.Format}
	listings := []listing{
		{"scenarios", "Scenarios", &all.Scenarios, scenarioEntries},
		{"tables", "Tables", &all.Tables, tableEntries},
		{"properties", "Properties", &all.Properties, propertyEntries},
		{"settings", "Settings, for --set KEY=VALUE", &all.Settings, settingEntries},
		{"readings", "Readings, for --reading NAME=OPTION", &all.Readings, readingEntries},
		{"amendments", "Amendments, for --amend NAME", &all.Amendments, amendmentEntries},
	}
	kinds := each(listings, func(l listing) string { return l.kind })
	for _, kind := range cmd.Kinds {
		if !slices.Contains(kinds, kind) {
			return fsm.Unknown("kind", kind, kinds)
		}
	}
	listings = slices.DeleteFunc(listings, func(l listing) bool { return len(cmd.Kinds) > 0 && !slices.Contains(cmd.Kinds, l.kind) })
	for _, l := range listings {
		*l.entries = l.list()
	}
	if cmd.JSON {
		return c.json(all)
	}
	for i, l := range listings {
		if i > 0 {
			c.printf("\n")
		}
		c.printf("%s\n", c.paint(bold, l.heading))
		c.entries(*l.entries)
	}
	return nil
}

func (c *console) entries(entries []entry) {
	widest := slices.Max(each(entries, func(e entry) int { return len(e.Name) }))
	margin := strings.Repeat(" ", widest+4)
	for _, e := range entries {
		c.hang(fmt.Sprintf("  %-*s  ", widest, e.Name), strings.TrimSuffix(e.Text+" ["+e.Clause+"]", " []"))
		c.hang(margin+"Editions: ", strings.Join(e.Editions, ", "))
		c.hang(margin+"Bounds: ", strings.Join(e.Bounds, " "))
		if e.Values != "" {
			c.hang(margin+"Values: ", e.Values+" (default: "+e.Default+")")
		}
		for _, o := range e.Options {
			if o.Name == e.Default {
				o.Name += " (default)"
			}
			c.hang(margin+"- ", strings.TrimSuffix(o.Name+": "+o.Text, ": "))
		}
	}
}

func scenarioEntries() []entry {
	return each(model.Scenarios(), func(s model.Scenario) entry {
		system, _ := s.System()
		return entry{Name: s.Name, Text: s.Text, Editions: s.Editions(), Bounds: system.Bounds}
	})
}

// editions gives, for each edition, the system of a scenario that is meant for it.
func editions() []fsm.System {
	var systems []fsm.System
	for _, s := range properties.Survey() {
		if !slices.ContainsFunc(systems, func(o fsm.System) bool { return o.Edition.Name == s.Get("edition") }) {
			system, _ := s.System()
			systems = append(systems, system)
		}
	}
	return systems
}

func tableEntries() []entry {
	var entries []entry
	for _, s := range properties.Survey() {
		system, _ := s.System()
		for _, n := range system.Nodes {
			for _, t := range n.Tables {
				if !slices.ContainsFunc(entries, func(e entry) bool { return e.Name == t.Name }) {
					entries = append(entries, entry{Name: t.Name, Text: t.Title})
				}
			}
		}
	}
	return entries
}

func propertyEntries() []entry {
	return each(properties.All(), func(p fsm.Property) entry { return entry{Name: p.Name, Text: p.Text, Clause: p.Spec.String()} })
}

func settingEntries() []entry {
	return each(model.Settings(), func(s model.Setting) entry {
		e := entry{Name: s.Name, Text: s.Text, Values: strings.Join(s.Values, ", "), Default: s.Default}
		if s.List {
			e.Values = "none, or a list with commas of " + e.Values
		} else if s.Values == nil {
			e.Values = fmt.Sprintf("%d to %d", s.Min, s.Max)
		}
		return e
	})
}

func amendmentEntry(a fsm.Amendment) entry { return entry{Name: a.Name, Text: a.Text} }

func readingEntries() []entry {
	return each(model.Readings(), func(r fsm.Reading) entry {
		return entry{Name: r.Name, Text: r.Question, Clause: r.Spec.String(), Default: r.Options[0].Name, Options: each(r.Options, amendmentEntry)}
	})
}

func amendmentEntries() []entry {
	systems := editions()
	return each(model.Amendments(), func(a fsm.Amendment) entry {
		e := amendmentEntry(a)
		for _, s := range systems {
			s.Amendments = []fsm.Amendment{a}
			if _, err := s.Tables(); err == nil {
				e.Editions = append(e.Editions, s.Edition.Name)
			}
		}
		return e
	})
}
