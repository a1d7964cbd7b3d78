// Package findings turns searches into what an engineer would take to a meeting:
// a ranked list of causes, each with its shortest trace. It works for any [fsm.System].
//
// [Survey] searches each [Subject] under the readings that bear on it, and merges what
// goes wrong by cause. [Compare] does so without and with an amendment.
// [SurveyShard] and [Merge] split a survey across jobs.
package findings
