// Package fsmtest checks systems, and code that is meant to follow them, in Go tests.
//
// [RequireHolds] and [RequireViolated] search a system exhaustively. [RequireWalks]
// checks its properties on random runs, for bounds that no search can exhaust.
// [RequireConforms] runs your own implementation of one node, behind an [Adapter],
// against that node's tables.
//
// Random runs are drawn by rapid from a fixed seed. The test flags -rapid.checks
// and -rapid.seed give more runs and other runs.
package fsmtest
