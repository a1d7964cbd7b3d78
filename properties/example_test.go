package properties_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

// The MS comes back to its old SGSN, which then removes its contexts. Printing outcome.Trace shows how.
func Example() {
	scenario, err := model.Lookup("rau-back-to-old-sgsn")
	if err != nil {
		log.Fatal(err)
	}
	system, err := properties.System(scenario)
	if err != nil {
		log.Fatal(err)
	}
	result, err := fsm.Check(context.Background(), system, fsm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, outcome := range result.Properties {
		if outcome.Property.Name == "serving-has-context" {
			fmt.Println(outcome.Property.Name, outcome.Verdict)
		}
	}
	// Output: serving-has-context violated
}
