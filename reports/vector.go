package reports

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

// number is a float64 that is null in JSON when it is not finite.
type number float64

func (n number) known() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON implements json.Marshaler.
func (n number) MarshalJSON() ([]byte, error) {
	if !n.known() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// cell is the number in a table, where one that is not finite is a blank.
func (n number) cell() any {
	if !n.known() {
		return nil
	}
	return float64(n)
}

func (n number) roundedCell() any { return number(rounded(float64(n))).cell() }

// answerDigits is a little more than any solve is asked to get right.
const answerDigits = 9

// precise spells a number that is an answer, and so is not rounded like a cost.
func (n number) precise() string { return strconv.FormatFloat(float64(n), 'g', answerDigits, 64) }

// vector is in JSON an object that keeps its order or, with no names, a list.
type vector struct {
	names  []string
	values []float64
}

// IsZero lets an empty vector be left out of JSON.
func (v vector) IsZero() bool { return len(v.values) == 0 }

// MarshalJSON implements json.Marshaler.
func (v vector) MarshalJSON() ([]byte, error) {
	if v.values == nil {
		return []byte("null"), nil
	}
	brackets := "[]"
	if v.names != nil {
		brackets = "{}"
	}
	items := make([][]byte, len(v.values))
	for i, value := range v.values {
		// Neither a string nor a number can fail to be marshalled.
		if v.names != nil {
			items[i], _ = json.Marshal(v.names[i])
			items[i] = append(items[i], ':')
		}
		text, _ := number(value).MarshalJSON()
		items[i] = append(items[i], text...)
	}
	return []byte(brackets[:1] + string(bytes.Join(items, []byte(","))) + brackets[1:]), nil
}

func (v *vector) add(name string, value float64) {
	v.names, v.values = append(v.names, name), append(v.values, value)
}

// facts turns names in snake case into words.
func (v vector) facts() []Fact {
	facts := make([]Fact, len(v.names))
	for i, name := range v.names {
		facts[i] = Fact{strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "_", " "), v.values[i]}
	}
	return facts
}

func (v vector) table(title string) Table {
	table := Table{Title: title, Columns: []string{"Variable", "Value"}}
	for i, value := range v.values {
		if v.names != nil {
			table.Add(v.names[i], value)
		} else {
			table.Add(strconv.Itoa(i), value)
		}
	}
	return table
}
