// Package prepare holds what state preparations and block-encodings share: the
// tree of angles that describes a vector, and circuits that prepare one of many
// vectors, chosen by an index register.
package prepare
