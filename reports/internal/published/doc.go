// Package published evaluates the cost formulas of Dalzell et al.
// (arXiv:2211.12489), which reports print beside the counts of real circuits.
// They are the only cost formulas in this module.
package published
