package surfacecode

import (
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Factory makes one T state by rounds of 15-to-1 distillation, which take turns
// on the same qubits.
type Factory struct {
	Rounds  []Round `json:"rounds"`
	Qubits  int64   `json:"physical_qubits"`
	Seconds float64 `json:"seconds"`
	// Error is that of the state that it puts out.
	Error float64 `json:"error"`

	syndromeRounds int
}

// Round is a number of distillation units that run side by side.
type Round struct {
	Distance int `json:"code_distance"`
	Units    int `json:"units"`
	// Patches and Cycles are the size of one unit.
	Patches int `json:"patches"`
	Cycles  int `json:"cycles"`

	rejection float64
}

// unitShapes are the paper's two layouts of a unit: the compact and the quick.
var unitShapes = []Round{{Patches: 20, Cycles: 13}, {Patches: 31, Cycles: 11}}

const (
	inputsPerUnit = 15
	// shortfall is the chance, over all rounds, that too many units reject.
	shortfall = 0.01
	// maxRejection rules out units that would need many spares.
	maxRejection = 0.5
	// More than usualRounds are tried only when so many do not reach the error.
	usualRounds, maxRounds = 3, 5
	// negligibleShare of a round's error is not worth a greater distance.
	negligibleShare = 0.01
)

// factorySearch finds the factory of least qubits × time that reaches an error.
type factorySearch struct {
	hardware    Hardware
	target      float64
	maxDistance int
	best        *Factory
}

// bestFactory returns nil if no factory within the distance reaches the target.
func bestFactory(hardware Hardware, target float64, maxDistance int) *Factory {
	search := factorySearch{hardware: hardware, target: target, maxDistance: maxDistance}
	for rounds := usualRounds; search.best == nil && rounds <= maxRounds; rounds++ {
		search.extend(nil, hardware.TErrorRate, rounds)
	}
	return search.best
}

// extend tries each distance for the round that follows the given ones.
func (s *factorySearch) extend(rounds []Round, inputError float64, roundsLeft int) {
	distance := 1
	if len(rounds) > 0 {
		distance = rounds[len(rounds)-1].Distance
	}
	for ; distance <= s.maxDistance; distance += 2 {
		clifford := s.hardware.logicalError(distance)
		fromInputs, fromCliffords := 35*inputError*inputError*inputError, 7.1*clifford
		round, output := Round{Distance: distance, rejection: 15*inputError + 356*clifford}, fromInputs+fromCliffords
		switch longer := append(slices.Clip(rounds), round); {
		case round.rejection > maxRejection || output >= inputError:
		case output <= s.target:
			s.tryShapes(longer, 0, output)
			return
		case roundsLeft > 1:
			s.extend(longer, output, roundsLeft-1)
		}
		if fromInputs > s.target && fromCliffords < negligibleShare*fromInputs {
			return
		}
	}
}

// tryShapes gives each round from the first on each shape of unit.
func (s *factorySearch) tryShapes(rounds []Round, first int, output float64) {
	if first == 0 {
		countUnits(rounds)
	}
	if first < len(rounds) {
		for _, shape := range unitShapes {
			rounds[first].Patches, rounds[first].Cycles = shape.Patches, shape.Cycles
			s.tryShapes(rounds, first+1, output)
		}
		return
	}
	factory := Factory{Error: output}
	for _, round := range rounds {
		factory.Qubits = max(factory.Qubits, int64(round.Units*round.Patches)*patchQubits(round.Distance))
		factory.syndromeRounds += round.Cycles * round.Distance
	}
	if s.best == nil || factory.volume() < s.best.volume() {
		factory.Rounds, factory.Seconds = slices.Clone(rounds), float64(factory.syndromeRounds)*s.hardware.roundSeconds()
		s.best = &factory
	}
}

func (f *Factory) volume() int64 { return f.Qubits * int64(f.syndromeRounds) }

// countUnits gives each round, from the last back, enough spare units that it
// almost always feeds the next.
func countUnits(rounds []Round) {
	needed := 1
	for i := len(rounds) - 1; i >= 0; i-- {
		accepted := distuv.Binomial{P: 1 - rounds[i].rejection}
		units := max(needed, int(float64(needed)/accepted.P))
		for accepted.N = float64(units); accepted.CDF(float64(needed-1)) > shortfall/float64(len(rounds)); accepted.N++ {
			units++
		}
		rounds[i].Units, needed = units, inputsPerUnit*units
	}
}
