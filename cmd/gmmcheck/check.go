package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

type checkCmd struct {
	Scenarios []string `arg:"" optional:"" name:"scenario|file" help:"Built-in scenarios or YAML files (default: every scenario in each of its editions)."`
	Property  []string `group:"Show:" placeholder:"NAME" help:"Only this property. Repeatable."`
	Gap       string   `group:"Show:" placeholder:"TABLE/STATE/EVENT" help:"Only whether this event can find no row, with the shortest run."`
	Overlap   string   `group:"Show:" placeholder:"TABLE/STATE/EVENT" help:"Only whether this event can find two rows that disagree, with the shortest run."`
	Row       string   `group:"Show:" placeholder:"ID" help:"Only whether some run takes this row."`
	Brief     bool     `group:"Show:" xor:"form" help:"Leave out the counterexamples, as when no scenario is named."`
	Full      bool     `group:"Show:" xor:"form" help:"Print each row of a counterexample apart, with all its clauses and changes."`
	JSON      bool     `group:"Show:" name:"json" help:"Print JSON."`
	SaveTrace string   `group:"Show:" placeholder:"FILE" help:"Save the first counterexample as a trace file, for replay."`
	scenarioFlags
	limitFlags
}

func (*checkCmd) Help() string {
	return examples("check rau-back-to-old-sgsn", "check rau-back-to-old-sgsn --reading deferred-cancel=withdrawn",
		"check inter-sgsn-rau --set losses=1 --property single-context", "check my-scenario.yaml --json")
}

func (cmd *checkCmd) Run(ctx context.Context, c *console) error {
	ctx, options, stop, err := cmd.limit(ctx)
	if err != nil {
		return err
	}
	defer stop()
	scenarios, err := cmd.scenarios(cmd.Scenarios, c)
	if err != nil {
		return err
	}
	systems, err := cmd.systems(scenarios)
	if err != nil {
		return err
	}
	var results []checkResult
	for i, system := range systems {
		name := title(scenarios[i])
		options.Progress = func(p fsm.Progress) {
			c.progress(fmt.Sprintf("%s: %s states, depth %d", name, humanize.Comma(p.States), p.Depth))
		}
		r, err := cmd.check(ctx, scenarios[i], system, options)
		c.progress("")
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if results = append(results, r); !cmd.JSON {
			c.result(r, i == 0, cmd.narrator())
		}
	}
	if cmd.JSON {
		if err := c.json(checkJSON{Format: findings.Format, Results: results}); err != nil {
			return err
		}
	} else if len(results) > 1 {
		c.total(results, !cmd.Brief && cmd.narrator() == nil)
	}
	if err := cmd.saveTrace(c, scenarios, results); err != nil {
		return err
	}
	switch {
	case slices.ContainsFunc(results, checkResult.violated):
		return exitViolation
	case slices.ContainsFunc(results, checkResult.undecided):
		return exitCutShort
	}
	return nil
}

// narrator gives the form of a counterexample, or nil if none is to be printed.
func (cmd *checkCmd) narrator() func(*trace.Trace) string {
	switch {
	case cmd.Full:
		return (*trace.Trace).String
	case cmd.Brief || len(cmd.Scenarios) == 0 && !cmd.asks():
		return nil
	}
	return (*trace.Trace).Brief
}

// asks reports whether a flag narrows the check to some questions.
func (cmd *checkCmd) asks() bool { return len(cmd.Property) > 0 || cmd.Gap+cmd.Overlap+cmd.Row != "" }

// systems builds the scenarios, and refuses a question about something that none of them has.
func (cmd *checkCmd) systems(scenarios []model.Scenario) ([]fsm.System, error) {
	var systems []fsm.System
	var applying []string
	var tables []*fsm.Table
	for _, s := range scenarios {
		system, err := properties.System(s)
		if err != nil {
			return nil, err
		}
		own, err := system.Tables()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", title(s), err)
		}
		systems, tables = append(systems, system), append(tables, own...)
		applying = append(applying, each(system.Properties, propertyName)...)
	}
	for _, name := range cmd.Property {
		known := append(each(properties.All(), propertyName), applying...)
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("--property: %w", fsm.Unknown("property", name, distinct(known)))
		} else if !slices.Contains(applying, name) {
			return nil, fmt.Errorf("--property: %s does not apply to %s with these settings", name, strings.Join(distinct(each(scenarios, title)), " or "))
		}
	}
	if err := checkPlace(cmd.Gap, tables); err != nil {
		return nil, fmt.Errorf("--gap: %w", err)
	} else if err := checkPlace(cmd.Overlap, tables); err != nil {
		return nil, fmt.Errorf("--overlap: %w", err)
	}
	if ids := rowIDs(tables); cmd.Row != "" && !slices.Contains(ids, cmd.Row) {
		return nil, fmt.Errorf("--row: %w", fsm.Unknown("row", cmd.Row, distinct(ids)))
	}
	return systems, nil
}

func propertyName(p fsm.Property) string { return p.Name }

func rowIDs(tables []*fsm.Table) []string {
	var ids []string
	for _, t := range tables {
		ids = append(ids, each(t.Rows, func(r fsm.Row) string { return r.ID })...)
	}
	return ids
}

// checkPlace refuses a mistyped TABLE/STATE/EVENT, which would otherwise pass as never reached.
func checkPlace(place string, tables []*fsm.Table) error {
	if place == "" {
		return nil
	}
	parts := strings.SplitN(place, "/", 3)
	if len(parts) < 3 {
		return fmt.Errorf("%.200q is not of the form TABLE/STATE/EVENT", place)
	}
	var known [3][]string
	for _, t := range tables {
		if known[0] = append(known[0], t.Name); t.Name == parts[0] {
			known[1] = append(known[1], each(t.States, func(s fsm.State) string { return string(s) })...)
		}
		for _, r := range t.Rows {
			if known[2] = slices.Concat(known[2], r.Do.Sends(), r.Do.Raises()); r.On != nil {
				known[2] = append(known[2], r.On.String())
			}
		}
		known[2] = distinct(known[2])
	}
	for i, kind := range []string{"table", "state", "event"} {
		if !slices.Contains(known[i], parts[i]) {
			return fsm.Unknown(kind, parts[i], distinct(known[i]))
		}
	}
	return nil
}

func (cmd *checkCmd) check(ctx context.Context, s model.Scenario, system fsm.System, o fsm.Options) (checkResult, error) {
	found, err := fsm.Check(ctx, system, o)
	if err != nil {
		return checkResult{}, err
	}
	r := checkResult{Scenario: s.Name, Edition: s.Get("edition"), text: s.Text, States: found.States, Transitions: found.Transitions,
		Reduced: found.Reduced, Complete: found.Complete, Reason: found.Reason, Advice: found.Advice, Properties: []answer{},
		Amendments: each(system.Amendments, func(a fsm.Amendment) string { return a.Name })}
	if r.Conditions, err = findings.ConditionsOf(system, found.Consulted); err != nil {
		return r, err
	}
	for _, o := range found.Properties {
		// A witness that is missed is always shown: it makes any pass an empty one.
		asked, missed := slices.Contains(cmd.Property, o.Property.Name), o.Property.Kind == fsm.Sometimes && o.Verdict == fsm.Violated
		if !cmd.asks() || asked || missed {
			r.Properties = append(r.Properties, answerOf(o, asked))
		}
	}
	overlaps := each(found.Overlaps, func(o fsm.Overlap) fsm.Gap { return o.Gap })
	if cmd.Gap != "" {
		r.Properties = append(r.Properties, holeAnswer("gap", cmd.Gap, "A row takes the event whenever it reaches this state.", found.Gaps, found))
	}
	if cmd.Overlap != "" {
		r.Properties = append(r.Properties, holeAnswer("overlap", cmd.Overlap, "No two rows that take the event in this state disagree.", overlaps, found))
	}
	if cmd.Row != "" {
		r.Properties = append(r.Properties, rowAnswer(cmd.Row, found))
	}
	if !cmd.asks() {
		r.Gaps, r.Overlaps = each(found.Gaps, place), distinct(each(overlaps, place))
	}
	return r, nil
}

func each[T, U any](items []T, f func(T) U) []U {
	var out []U
	for _, item := range items {
		out = append(out, f(item))
	}
	return out
}

// distinct keeps the first of each name.
func distinct(names []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		again := seen[name]
		seen[name] = true
		return again
	})
}
