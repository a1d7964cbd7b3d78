// Package model puts the 3GPP tables together into systems that package fsm can search.
//
// A [Scenario] picks a start state and a budget of disturbances. [Lookup] returns a built-in
// one and [Load] reads one from a file; its methods change a setting, pick an option of
// a reading and apply an amendment. The tables themselves are in a package for each machine.
package model
