package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/graphviz"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

const diagramDir = "diagrams/"

// The counterexample whose path the introduction shows.
const pathScenario, pathProperty, pathTable, pathNode = "rau-back-to-old-sgsn", "serving-has-context", "sgsn-context", "SGSN-A"

//go:embed introduction.txt
var introduction string

var separators = regexp.MustCompile(`[^a-z0-9]+`)

// album collects diagrams, and the page that shows them.
type album struct {
	page     strings.Builder
	diagrams map[string]*gen.Diagram
}

// add returns the path that the diagram will have.
func (a *album) add(name string, d *gen.Diagram) string {
	path := diagramDir + separators.ReplaceAllString(strings.ToLower(name), "-") + ".svg"
	a.diagrams[path] = d
	return path
}

// diagrams draws each table of a node, as the first edition to have it does, and one path.
func diagrams(ctx context.Context) (files, error) {
	a := album{diagrams: map[string]*gen.Diagram{}}
	a.page.WriteString(notice + introduction)
	if err := a.addPath(ctx); err != nil {
		return nil, err
	}
	systems, err := editions()
	if err != nil {
		return nil, err
	}
	var seen []string
	for _, s := range systems {
		tables, err := s.Tables()
		if err != nil {
			return nil, err
		}
		for _, t := range tables {
			if !t.Environment && !slices.Contains(seen, t.Name) {
				seen = append(seen, t.Name)
				a.addTable(t, tables, s.Edition.Name)
			}
		}
	}
	out := files{"diagrams.md": a.page.String()}
	for path, d := range a.diagrams {
		svg, err := graphviz.SVG(ctx, d.DOT())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		out[path] = notice + string(svg)
	}
	return out, nil
}

func (a *album) addTable(t *fsm.Table, system []*fsm.Table, edition string) {
	md := text.Markdown
	fmt.Fprintf(&a.page, "\n## %s\n\nTable `%s`, %s in edition `%s`.\n\n", md(t.Title), t.Name, text.Count(len(t.Rows), "row"), edition)
	for _, name := range gen.Procedures(t) {
		d, _ := gen.Procedure(t, name) // it has just been listed
		fmt.Fprintf(&a.page, "- [%s](%s)\n", md(name), a.add(t.Name+" - "+name, d))
	}
	if len(t.States) > 1 {
		fmt.Fprintf(&a.page, "\n![The main states of %s](%s)\n", md(t.Name), a.add(t.Name, gen.Overview(t, system...)))
	}
}

func (a *album) addPath(ctx context.Context) error {
	scenario, err := model.Lookup(pathScenario)
	if err != nil {
		return err
	}
	system, err := properties.System(scenario)
	if err != nil {
		return err
	}
	result, err := fsm.Check(ctx, system, fsm.Options{})
	if err != nil {
		return err
	}
	tables, _ := system.Tables() // the search has validated them
	t := slices.IndexFunc(tables, func(t *fsm.Table) bool { return t.Name == pathTable })
	p := slices.IndexFunc(result.Properties, func(o fsm.Outcome) bool { return o.Property.Name == pathProperty && o.Verdict == fsm.Violated })
	if t < 0 || p < 0 {
		return errors.New("the introduction tells of a counterexample that the search no longer finds")
	}
	a.add("path", gen.Path(tables[t], pathNode, result.Properties[p].Trace))
	return nil
}

// editions gives the first system of each edition.
func editions() ([]fsm.System, error) {
	var systems []fsm.System
	for _, s := range properties.Survey() {
		if slices.ContainsFunc(systems, func(o fsm.System) bool { return o.Edition.Name == s.Get("edition") }) {
			continue
		}
		system, err := s.System()
		if err != nil {
			return nil, err
		}
		systems = append(systems, system)
	}
	return systems, nil
}
