// Command manual writes the generated pages of docs/: the diagrams and the findings.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/gmmcheck/gmmcheck/gen"
)

//go:generate go run .

// docs is relative to this package, where both go generate and go test run.
const docs = "../../../docs"

// notice opens each file that is written here.
const notice = "<!-- Written by `go generate ./...`. Do not edit. -->\n"

// files has each file's content, by its path below docs.
type files map[string]string

func main() {
	quick := flag.Bool("diagrams", false, "write only the diagrams, which need no report")
	flag.Parse()
	debug.SetGCPercent(400) // a survey is many searches on a small heap
	if err := generate(context.Background(), *quick); err != nil {
		fmt.Fprintln(os.Stderr, "manual:", err)
		os.Exit(1)
	}
}

func generate(ctx context.Context, quick bool) error {
	if _, err := os.Stat(docs); err != nil {
		return fmt.Errorf("run it through go generate: %w", err)
	}
	current, err := diagrams(ctx)
	if err == nil && !quick {
		current[findingsFile], err = findingsPage(ctx)
	}
	if err != nil {
		return err
	}
	return current.write(docs)
}

func (f files) write(dir string) error {
	for name, content := range f {
		if err := gen.WriteFile(filepath.Join(dir, name), []byte(content)); err != nil {
			return err
		}
	}
	for _, path := range f.leftovers(dir) {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	return nil
}

// leftovers lists the diagrams that an earlier run wrote and that are no longer wanted.
func (f files) leftovers(dir string) []string {
	var paths []string
	entries, _ := os.ReadDir(filepath.Join(dir, diagramDir))
	for _, e := range entries {
		path := filepath.Join(dir, diagramDir, e.Name())
		if content, _ := os.ReadFile(path); f[diagramDir+e.Name()] == "" && strings.HasPrefix(string(content), notice) {
			paths = append(paths, path)
		}
	}
	return paths
}
