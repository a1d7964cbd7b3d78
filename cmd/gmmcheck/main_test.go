package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// outcome is what a command line printed and returned.
type outcome struct {
	out, err string
	code     int
}

// gmmcheck runs a command line in this process.
func gmmcheck(t *testing.T, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := run(t.Context(), args, &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), code}
}

func TestVersion(t *testing.T) {
	got := gmmcheck(t, "--version")
	assert.Regexp(t, `^gmmcheck \S+\n$`, got.out)
	assert.Zero(t, got.code)
}
