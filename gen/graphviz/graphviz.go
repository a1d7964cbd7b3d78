// Package graphviz lays out DOT as SVG, with no Graphviz installed.
//
// It stands apart from gen because a program that imports it compiles
// Graphviz from WebAssembly as it starts.
package graphviz

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/goccy/go-graphviz"
)

// engine guards the one instance of Graphviz that a process has.
var engine sync.Mutex

// noise matches comments, and the titles and IDs that Graphviz makes up: a browser shows
// the titles as tooltips, and the IDs would clash between drawings on one page.
var noise = regexp.MustCompile(`(?s)<!--.*?-->\n?|<title>.*?</title>\n?| id="[^"<>]*"`)

// tidy drops what Graphviz says on every line and SVG assumes. It also names the faces that have
// Helvetica's widths, by which the text was laid out: a wider one would overflow its box.
var tidy = strings.NewReplacer(` text-anchor="start"`, "", "&#45;", "-", ` font-family="Helvetica,sans-Serif"`, "",
	"<svg ", `<svg font-family="Liberation Sans,Arial,Helvetica,sans-serif" `)

// SVG draws a graph. The result has no XML prolog, so it can be a file or part of an HTML page.
func SVG(ctx context.Context, dot string) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	engine.Lock()
	defer engine.Unlock()
	svg, err := render(ctx, dot)
	if err != nil {
		return nil, fmt.Errorf("graphviz: %w", err)
	}
	start := bytes.Index(svg, []byte("<svg"))
	if start < 0 {
		return nil, errors.New("graphviz: nothing was drawn")
	}
	return []byte(tidy.Replace(noise.ReplaceAllString(string(svg[start:]), ""))), nil
}

func render(ctx context.Context, dot string) ([]byte, error) {
	g, err := graphviz.New(ctx)
	if err != nil {
		return nil, err
	}
	// What either Close returns is the last warning that Graphviz ever gave, such as on the width of "≥".
	defer func() { _ = g.Close() }()
	graph, err := graphviz.ParseBytes([]byte(dot))
	if err != nil {
		return nil, err
	}
	if graph == nil {
		return nil, errors.New("no graph")
	}
	defer func() { _ = graph.Close() }()
	var out bytes.Buffer
	err = g.Render(ctx, graph, graphviz.SVG, &out)
	return out.Bytes(), err
}
