package gen_test

import (
	"fmt"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/gen"
)

func ExampleOverview() {
	coin, push := fsm.NewMessage("Coin"), fsm.NewMessage("Push")
	turnstile := &fsm.Table{Name: "turnstile", States: fsm.States{"LOCKED", "OPEN"}, Rows: []fsm.Row{
		{ID: "pay", From: fsm.State("LOCKED"), On: coin, To: "OPEN"},
		{ID: "pass", From: fsm.State("OPEN"), On: push, To: "LOCKED"},
	}}
	fmt.Print(gen.Overview(turnstile).Mermaid())
	// Output:
	// flowchart TB
	//   s0("<b>LOCKED</b>")
	//   s1("<b>OPEN</b>")
	//   s0 -->|"Coin"| s1
	//   s1 -->|"Push"| s0
}
