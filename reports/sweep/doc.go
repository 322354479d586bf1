// Package sweep solves many random instances at each of many sizes, and fits power
// laws to what they cost.
//
// [Run] appends each result to a versioned JSON Lines file as it finishes, and
// skips those that the file already holds, so a sweep that is killed can be
// resumed. A [Shard] is one machine's part of a sweep, and [Merge] joins the parts.
package sweep
