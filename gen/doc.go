// Package gen turns the tables and traces of any [fsm.System] into documents:
// state diagrams ([Overview], [Procedure], [Path]), transition tables
// ([TableText], [TableMarkdown], [TableCSV]) and sequence charts ([Chart]).
//
// A system's Tables method gives its tables with readings and amendments applied.
// Package gen/graphviz turns a diagram's DOT into SVG, and package gen/report
// writes a page of findings.
//
// The same input always gives the same bytes, and names stay text in every
// format, whatever characters they hold.
package gen
