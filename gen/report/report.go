// Package report writes findings for readers: a page that works offline,
// Markdown, JSON, and short texts for a terminal. It serves any [findings.Report].
package report

import (
	"bytes"
	"context"
	"encoding/json"
	"path/filepath"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen"
)

// Write puts index.html, findings.md and findings.json into dir, and touches
// nothing else there. It writes none of them until all three are ready.
// The end of ctx does not stop it, so that a search that was interrupted still gets its report.
func Write(ctx context.Context, dir string, r *findings.Report) error {
	html, err := page(context.WithoutCancel(ctx), r)
	if err != nil {
		return err
	}
	var data bytes.Buffer
	e := json.NewEncoder(&data)
	e.SetIndent("", " ")
	if err := e.Encode(r); err != nil {
		return err
	}
	markdown := Markdown(r)
	if err := gen.WriteFile(filepath.Join(dir, "findings.json"), data.Bytes()); err != nil {
		return err
	}
	if err := gen.WriteFile(filepath.Join(dir, "findings.md"), []byte(markdown)); err != nil {
		return err
	}
	return gen.WriteFile(filepath.Join(dir, "index.html"), html)
}
