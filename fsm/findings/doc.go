// Package findings turns searches into what an engineer would take to a meeting:
// a ranked list of causes, each with its shortest trace. It works for any [fsm.System].
package findings
