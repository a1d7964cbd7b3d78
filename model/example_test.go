package model_test

import (
	"fmt"
	"log"

	"github.com/gmmcheck/gmmcheck/model"
)

// A built-in scenario is changed as the command's flags would change it. To search it, see package properties.
func Example() {
	scenario, err := model.Lookup("rau-back-to-old-sgsn")
	if err != nil {
		log.Fatal(err)
	}
	if err := scenario.Set("losses", "1"); err != nil {
		log.Fatal(err)
	}
	if err := scenario.Amend("withdraw-cancel"); err != nil {
		log.Fatal(err)
	}
	system, err := scenario.System()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(system.Losses, system.Amendments[0].Name)
	fmt.Println(scenario.Args())
	// Output:
	// 1 withdraw-cancel
	// [--set losses=1 --amend withdraw-cancel]
}
