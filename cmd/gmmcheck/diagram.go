package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/graphviz"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

type diagramCmd struct {
	tableFlags
	Output   string `short:"o" placeholder:"FILE" help:"Write to this file: .dot, .svg or .mmd."`
	Format   string `placeholder:"FORMAT" help:"dot, svg or mermaid (default: by the file's extension, or dot)."`
	Property string `group:"Path:" placeholder:"NAME" help:"Draw the path of this property's shortest counterexample in --scenario, or of a witness."`
	Node     string `group:"Path:" placeholder:"NAME" help:"The node whose path is drawn (default: the first, by name, that takes a row of the table)."`
	limitFlags
}

func (*diagramCmd) Help() string {
	return examples("diagram gmm -o gmm.svg", `diagram sgsn --procedure "routeing area update" --set edition=umts -o rau.svg`,
		"diagram sgsn-context --scenario rau-back-to-old-sgsn --property serving-has-context -o path.svg")
}

func (cmd *diagramCmd) Run(ctx context.Context, c *console) error {
	format, err := formatOf(cmd.Format, cmd.Output, "dot",
		map[string]string{".dot": "dot", ".gv": "dot", ".svg": "svg", ".mmd": "mermaid", ".mermaid": "mermaid"})
	if err != nil {
		return err
	}
	d, err := cmd.diagram(ctx, c)
	switch {
	case err != nil:
		return err
	case format == "mermaid":
		return c.emit(cmd.Output, []byte(d.Mermaid()))
	case format == "dot":
		return c.emit(cmd.Output, []byte(d.DOT()))
	}
	svg, err := graphviz.SVG(ctx, d.DOT())
	if err != nil {
		return err
	}
	return c.emit(cmd.Output, svg)
}

func (cmd *diagramCmd) diagram(ctx context.Context, c *console) (*gen.Diagram, error) {
	switch {
	case cmd.Property != "" && cmd.Scenario == "":
		return nil, errors.New("--property needs --scenario")
	case cmd.Property != "" && cmd.Procedure != "":
		return nil, errors.New("--property and --procedure are different views; give one")
	case cmd.Property == "" && cmd.Node != "":
		return nil, errors.New("--node needs --property")
	}
	if err := cmd.refuseNodeReadings(); err != nil && cmd.Property == "" {
		return nil, err
	}
	s, t, err := cmd.table()
	switch {
	case err != nil:
		return nil, err
	case cmd.Procedure != "":
		return gen.Procedure(t, cmd.Procedure)
	case cmd.Property == "":
		tables, err := cmd.tablesOf(s)
		return gen.Overview(t, tables...), err
	}
	run, err := cmd.search(ctx, c, s)
	if err != nil {
		return nil, err
	}
	node, err := cmd.node(c, t, run)
	if err != nil {
		return nil, err
	}
	return gen.Path(t, node, run), nil
}

// search finds the run that --property asks for.
func (cmd *diagramCmd) search(ctx context.Context, c *console, s model.Scenario) (*trace.Trace, error) {
	ctx, options, stop, err := cmd.limit(ctx)
	if err != nil {
		return nil, err
	}
	defer stop()
	system, err := properties.System(s)
	if err != nil {
		return nil, err
	}
	names := each(system.Properties, propertyName)
	i := slices.Index(names, cmd.Property)
	if i < 0 {
		return nil, fmt.Errorf("--property: %s: %w", title(s), fsm.Unknown("property", cmd.Property, names))
	}
	options.Progress = func(p fsm.Progress) { c.progress(fmt.Sprintf("%s: %s states", title(s), humanize.Comma(p.States))) }
	found, err := fsm.Check(ctx, system, options)
	c.progress("")
	if err != nil {
		return nil, err
	}
	switch o := found.Properties[i]; {
	case o.Trace != nil:
		return o.Trace, nil
	case !found.Complete:
		fmt.Fprintf(c.err, "gmmcheck: no run to draw was found before the search stopped: %s\n", found.Reason)
		return nil, exitCutShort
	default:
		return nil, fmt.Errorf("there is no run to draw: the verdict on %s in %s is %q", cmd.Property, title(s), o.Verdict)
	}
}

// node picks, among the nodes that take a row of the table in the run, the one to draw.
func (cmd *diagramCmd) node(c *console, t *fsm.Table, run *trace.Trace) (string, error) {
	var nodes []string
	for _, s := range run.Steps {
		if s.Table == t.Name {
			nodes = append(nodes, s.Node)
		}
	}
	switch nodes = distinct(slices.Sorted(slices.Values(nodes))); {
	case len(nodes) == 0:
		return "", fmt.Errorf("the run takes no row of table %s", t.Name)
	case cmd.Node == "":
		if len(nodes) > 1 {
			fmt.Fprintf(c.err, "gmmcheck: drawing the path at %s; --node gives that at %s\n", nodes[0], strings.Join(nodes[1:], " or "))
		}
		return nodes[0], nil
	case !slices.Contains(nodes, cmd.Node):
		return "", fmt.Errorf("--node: the run takes rows of table %s at %s, not at %.200q", t.Name, strings.Join(nodes, " and "), cmd.Node)
	}
	return cmd.Node, nil
}
