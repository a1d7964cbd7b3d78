package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/report"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

const findingsFile = "findings.md"

// findingsPage is a digest of the default report.
func findingsPage(ctx context.Context) (string, error) {
	subjects, options, err := properties.Subjects()
	if err != nil {
		return "", err
	}
	r, err := findings.Survey(ctx, subjects, options)
	if err != nil {
		return "", err
	} else if !r.Complete {
		return "", fmt.Errorf("the report is incomplete: %s", strings.Join(r.Caveats, " "))
	}
	stamp, err := modelStamp()
	return notice + stamp + report.Digest(r), err
}

// modelStamp is a comment that changes with the rows of any edition, reading or amendment, and with the
// scenarios, properties and editorials. It tells a test that the findings are stale, without a search.
func modelStamp() (string, error) {
	hash := sha256.New()
	systems, err := editions()
	if err != nil {
		return "", err
	}
	for _, s := range systems {
		variants := []fsm.System{s}
		for _, r := range s.Readings {
			for _, o := range r.Options[1:] {
				s.Choices = map[string]string{r.Name: o.Name}
				variants = append(variants, s)
			}
		}
		for _, a := range model.Amendments() {
			s.Choices, s.Amendments = nil, []fsm.Amendment{a}
			variants = append(variants, s)
		}
		for _, v := range variants {
			tables, _ := v.Tables() // none, if the amendment does not fit the edition
			for _, t := range tables {
				fmt.Fprint(hash, gen.TableCSV(t))
			}
		}
	}
	for _, s := range properties.Survey() {
		for _, setting := range model.Settings() {
			fmt.Fprintln(hash, s.Name, s.Get(setting.Name))
		}
	}
	for _, p := range properties.All() {
		fmt.Fprintln(hash, p.Name, p.Kind, fsm.Row{If: p.When}.Guard(), fsm.Row{If: p.Holds}.Guard(), p.Text, p.Failure, p.Harm, p.Severity)
	}
	fmt.Fprintln(hash, model.Editorials())
	return fmt.Sprintf("<!-- Model %.8x -->\n", hash.Sum(nil)), nil
}
