package main

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

type tableCmd struct {
	tableFlags
	Output string `short:"o" placeholder:"FILE" help:"Write to this file: .txt, .md or .csv."`
	Format string `placeholder:"FORMAT" help:"text, markdown or csv (default: by the file's extension, or text)."`
}

func (*tableCmd) Help() string {
	return examples("table gmm --procedure update", "table sgsn --set edition=umts -o sgsn.md", "table gmm --amend cr1253 -o gmm.csv")
}

func (cmd *tableCmd) Run(c *console) error {
	format, err := formatOf(cmd.Format, cmd.Output, "text", map[string]string{".txt": "text", ".md": "markdown", ".csv": "csv"})
	if err != nil {
		return err
	}
	if err := cmd.refuseNodeReadings(); err != nil {
		return err
	}
	_, t, err := cmd.table()
	if err != nil {
		return err
	}
	if cmd.Procedure != "" {
		t.Rows = slices.DeleteFunc(t.Rows, func(r fsm.Row) bool { return r.Procedure != cmd.Procedure })
	}
	switch {
	case format == "markdown":
		return c.emit(cmd.Output, []byte(gen.TableMarkdown(t)))
	case format == "csv":
		return c.emit(cmd.Output, []byte(gen.TableCSV(t)))
	case cmd.Output == "":
		return c.emit("", []byte(gen.TableText(t, columns(c.out))))
	}
	return c.emit(cmd.Output, []byte(gen.TableText(t, 0)))
}

// formatOf picks a format by its name or, failing that, by the extension of the output file.
func formatOf(name, path, usual string, byExtension map[string]string) (string, error) {
	known := distinct(slices.Sorted(maps.Values(byExtension)))
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case name != "" && !slices.Contains(known, name):
		return "", fmt.Errorf("--format: %w", fsm.Unknown("format", name, known))
	case name == "" && extension != "" && byExtension[extension] == "":
		return "", fmt.Errorf("-o: cannot tell a format from %.200q; end it in one of %s, or give --format",
			path, strings.Join(slices.Sorted(maps.Keys(byExtension)), ", "))
	}
	return cmp.Or(name, byExtension[extension], usual), nil
}

// tableFlags pick a table, as an edition, readings and amendments leave it.
type tableFlags struct {
	Table     string `arg:"" help:"One of \"gmmcheck list tables\"."`
	Procedure string `placeholder:"NAME" help:"Only the rows of this procedure, as \"gmmcheck table\" heads them."`
	Scenario  string `group:"Scenario:" placeholder:"SCENARIO|FILE" help:"Take the edition, readings and amendments from here (default: the first edition that fits)."`
	scenarioFlags
}

func (f *tableFlags) refuseNodeReadings() error {
	if i := slices.IndexFunc(f.Reading, func(pair string) bool { return strings.Contains(pair, "@") }); i >= 0 {
		return fmt.Errorf("--reading %.200s: a table belongs to no one node; leave out @NODE", f.Reading[i])
	}
	return nil
}

// candidates lists the scenarios in which to look for the table.
func (f *tableFlags) candidates() ([]model.Scenario, error) {
	if f.Scenario != "" {
		s, err := f.scenario(f.Scenario)
		return []model.Scenario{s}, err
	}
	list := properties.Survey()
	for i := range list {
		var err error
		if list[i], err = f.vary(list[i]); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// table returns a copy of the table, and the first scenario that has it and that the flags fit.
func (f *tableFlags) table() (model.Scenario, *fsm.Table, error) {
	candidates, err := f.candidates()
	if err != nil {
		return model.Scenario{}, nil, err
	}
	var misfit, absent error
	for _, s := range candidates {
		tables, err := f.tablesOf(s)
		if err != nil {
			misfit = cmp.Or(misfit, err)
		} else if i := slices.IndexFunc(tables, func(t *fsm.Table) bool { return t.Name == f.Table }); i >= 0 {
			return s, tables[i], f.checkProcedure(tables[i])
		} else {
			absent = cmp.Or(absent, fmt.Errorf("%s has no table %s", title(s), f.Table))
		}
	}
	if names := each(tableEntries(), func(e entry) string { return e.Name }); !slices.Contains(names, f.Table) {
		absent = fsm.Unknown("table", f.Table, names)
	}
	return model.Scenario{}, nil, cmp.Or(absent, misfit)
}

// tablesOf refuses a reading that the edition lacks, which would otherwise seem to change nothing.
func (f *tableFlags) tablesOf(s model.Scenario) ([]*fsm.Table, error) {
	system, err := s.System()
	if err != nil {
		return nil, err
	}
	for _, pair := range f.Reading {
		if key, _, _ := strings.Cut(pair, "="); system.Choices[key] == "" {
			return nil, fmt.Errorf("--reading: %s has no reading %s", title(s), key)
		}
	}
	tables, err := system.Tables()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", title(s), err)
	}
	return tables, nil
}

func (f *tableFlags) checkProcedure(t *fsm.Table) error {
	if names := gen.Procedures(t); f.Procedure != "" && !slices.Contains(names, f.Procedure) {
		return fmt.Errorf("--procedure: table %s: %w", t.Name, fsm.Unknown("procedure", f.Procedure, names))
	}
	return nil
}
