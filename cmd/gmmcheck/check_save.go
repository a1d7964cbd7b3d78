package main

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/model/capture"
)

// saveTrace writes the first run of the results, which are those of the scenarios, if --save-trace asks for it.
func (cmd *checkCmd) saveTrace(c *console, scenarios []model.Scenario, results []checkResult) error {
	if cmd.SaveTrace == "" {
		return nil
	}
	for i, r := range results {
		for _, a := range r.Properties {
			if a.run == nil {
				continue
			}
			word, _ := a.word()
			header := fmt.Sprintf("%s: %s\nFound by: gmmcheck check %s\nReplay with: gmmcheck replay FILE --set edition=%s",
				a.Name, strings.ToLower(word), strings.Join(append([]string{r.Scenario}, scenarios[i].Args()...), " "), r.Edition)
			for _, name := range r.Amendments {
				header += " --amend " + name
			}
			var b bytes.Buffer
			if err := capture.Write(&b, a.run, header); err != nil {
				return err
			}
			return gen.WriteFile(cmd.SaveTrace, b.Bytes())
		}
	}
	fmt.Fprintf(c.err, "gmmcheck: there is no counterexample, so %s is not written\n", cmd.SaveTrace)
	return nil
}
