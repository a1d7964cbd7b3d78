// Command gmmcheck model-checks GPRS and UMTS mobility management.
// Run it with --help, or see docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

// cli is the command line. Each command has a file of its own, with a Help method that gives an example.
type cli struct {
	Report  reportCmd  `cmd:"" help:"Search every scenario and write the findings as a page, Markdown and JSON."`
	Check   checkCmd   `cmd:"" help:"Print verdicts and shortest counterexamples."`
	Diff    diffCmd    `cmd:"" help:"Show what an amendment fixes, introduces and leaves."`
	List    listCmd    `cmd:"" help:"List scenarios, tables, properties, settings, readings and amendments."`
	Diagram diagramCmd `cmd:"" help:"Draw a table's states, one of its procedures, or a counterexample's path."`
	Table   tableCmd   `cmd:"" help:"Print a transition table."`
	Replay  replayCmd  `cmd:"" help:"Judge a trace or a capture by the tables."`
	Export  exportCmd  `cmd:"" help:"Write a scenario for another tool."`

	Version kong.VersionFlag `help:"Print the version."`
}

// exportCmd holds the formats of export.
type exportCmd struct {
	Promela promelaCmd `cmd:"" help:"Write a scenario as a model for the SPIN model checker."`
	Vectors vectorsCmd `cmd:"" help:"Write test vectors for one machine, as JSON."`
}

// exit is an exit code. A command returns it as an error once it has printed its result.
type exit int

const (
	exitViolation exit = 1
	exitUsage     exit = 2
	exitCutShort  exit = 3
)

func (e exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first Ctrl-C stops the search, which then prints what it has. A second ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run carries out a command line and returns its exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		run(ctx, []string{"--help"}, stderr, stderr)
		return int(exitUsage)
	}
	// Kong asks to exit after printing the help or the version.
	answered := false
	parser := kong.Must(&cli{}, kong.Name("gmmcheck"), kong.Description(description),
		kong.Writers(stdout, stderr), kong.Exit(func(int) { answered = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
		kong.Vars{"version": "gmmcheck " + version()}, kong.BindTo(ctx, (*context.Context)(nil)))
	command, err := parser.Parse(args)
	if answered {
		return 0
	} else if err == nil {
		err = command.Run(&console{out: stdout, err: stderr})
	}
	var code exit
	if err != nil && !errors.As(err, &code) {
		fmt.Fprintln(stderr, "gmmcheck:", err)
		code = exitUsage
	}
	return int(code)
}

var description = "Model-check GPRS and UMTS mobility management.\n\n" +
	examples("report", "check rau-back-to-old-sgsn", "diff --amend cr1253 gprs-only-accept")

// examples lays out command lines for a command's help.
func examples(lines ...string) string {
	return "Examples:\n\n    gmmcheck " + strings.Join(lines, "\n    gmmcheck ")
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
