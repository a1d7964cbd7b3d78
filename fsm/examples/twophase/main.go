// Twophase counts the states of Lamport's two-phase commit, a model that has nothing to do with 3GPP.
//
//	go run ./fsm/examples/twophase MANAGERS [WORKERS]
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"

	"github.com/gmmcheck/gmmcheck/fsm"
)

const maxManagers = 64

var errUsage = fmt.Errorf("usage: twophase MANAGERS [WORKERS], with 1 to %d of each", maxManagers)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, err)
	if errors.Is(err, errUsage) {
		os.Exit(2)
	}
	os.Exit(1)
}

func run(ctx context.Context, args []string, out io.Writer) error {
	var numbers [2]int
	if len(args) == 0 || len(args) > len(numbers) {
		return errUsage
	}
	for i, arg := range args {
		n, err := strconv.Atoi(arg)
		if err != nil || n < 1 || n > maxManagers {
			return errUsage
		}
		numbers[i] = n
	}
	result, err := fsm.Check(ctx, twoPhase(numbers[0]), fsm.Options{Workers: numbers[1], NoReduce: true})
	if err != nil {
		return err
	}
	if o := result.Properties[0]; o.Verdict != fsm.Holds {
		return fmt.Errorf("%s is %s after %d states: %s", o.Property.Name, o.Verdict, result.States, o.Reason)
	}
	_, err = fmt.Fprintln(out, result.States)
	return err
}
