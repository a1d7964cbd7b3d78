// Package gen turns the tables and traces of any [fsm.System] into documents:
// state diagrams ([Overview], [Procedure], [Path]), transition tables
// ([TableText], [TableMarkdown], [TableCSV]) and sequence charts ([Chart]).
//
// The same input always gives the same bytes, and names stay text in every
// format, whatever characters they hold.
package gen
