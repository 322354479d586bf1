package spec

import "gonum.org/v1/gonum/mat"

// Generator is an entry of the registry: a named way to build a circuit and its
// contract. The command line, its help, the reference page and the common tests
// are all driven by these.
type Generator struct {
	// Name is the circuit's name on the command line.
	Name string
	// Summary is one line for lists.
	Summary string
	// Map says what the circuit does, Ancillas what it leaves in its other
	// registers, and Source where the construction is published.
	Map, Ancillas, Source string
	// Styles are the constructions to choose from, if there are several.
	Styles []string
	// Inputs are the flags that it reads, besides those that all share.
	Inputs []Input
	// Build makes the circuit. The routine may still need its phase gradient.
	Build func(Request) (Circuit, error)
	// Checks are small requests, quick to simulate, that cover every style at
	// sizes that are and are not powers of two.
	Checks []Request
	// CostSizes are the sizes in the reference page's table of costs.
	CostSizes []int
}

// InputKind says how an input is read, and where in a Request it goes.
type InputKind uint8

// The kinds of input.
const (
	// MatrixFile goes to Request.Matrices.
	MatrixFile InputKind = iota
	// VectorFile goes to Request.Vectors.
	VectorFile
	// WordsFile holds whole numbers, and goes to Request.Words.
	WordsFile
	// Text goes to Request.Values, for the generator to parse.
	Text
)

// Input is one of a generator's own flags.
type Input struct {
	Name string
	Kind InputKind
	Help string
}

// Request is what a generator builds from. The maps are keyed by input name. An
// input that is absent is made up from Size and Seed, or takes its default.
type Request struct {
	Options
	// Style is one of the generator's styles, or empty if it has none.
	Style    string
	Size     int
	Seed     uint64
	Matrices map[string]*mat.Dense
	Vectors  map[string][]float64
	Words    map[string][]uint64
	Values   map[string]string
}
