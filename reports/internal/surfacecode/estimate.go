package surfacecode

import (
	"fmt"
	"math"
)

// Circuit holds the counts of a Clifford+T circuit that the model reads.
type Circuit struct {
	Qubits                       int
	TCount, TDepth, Measurements float64
}

// Layout is a machine that runs a circuit within an error budget.
type Layout struct {
	Distance int `json:"code_distance"`
	// Patches holds the circuit's qubits and the space to route between them.
	Patches int64   `json:"logical_patches"`
	Cycles  float64 `json:"logical_cycles"`
	// Factory is nil if there is no T gate, or physical T states are good enough.
	Factory         *Factory `json:"factory"`
	Factories       int64    `json:"factories"`
	AlgorithmQubits int64    `json:"algorithm_qubits"`
	FactoryQubits   int64    `json:"factory_qubits"`
	PhysicalQubits  int64    `json:"physical_qubits"`
	// Seconds has one T gate or measurement in each cycle. DepthSeconds has a
	// whole layer of T gates in each, and ignores the factories that this needs.
	Seconds      float64 `json:"run_time_seconds"`
	DepthSeconds float64 `json:"t_depth_bound_seconds"`
	// Error bounds the chance of any logical fault or bad T state.
	Error float64 `json:"error"`
}

// maxDistance is enough for 1e90 gates on the default hardware.
const maxDistance = 199

// Estimate returns the layout of least code distance that fails with a chance of
// at most budget. Half of that goes to T states, if there are any.
func Estimate(circuit Circuit, hardware Hardware, budget float64) (Layout, error) {
	share := budget
	if circuit.TCount > 0 {
		share /= 2
	}
	n := int64(circuit.Qubits)
	patches := 2*n + int64(math.Ceil(math.Sqrt(8*float64(n)))) + 1
	for distance := 1; distance <= maxDistance; distance += 2 {
		layout := Layout{Distance: distance, Patches: patches, Cycles: max(circuit.TCount+circuit.Measurements, 1)}
		if layout.logicalError(hardware) > share || !layout.supply(circuit.TCount, hardware, share) {
			continue
		}
		// Waiting for a factory may have added cycles.
		if layout.logicalError(hardware) > share {
			continue
		}
		cycleSeconds := float64(distance) * hardware.roundSeconds()
		layout.Error += layout.logicalError(hardware)
		layout.Seconds, layout.DepthSeconds = layout.Cycles*cycleSeconds, circuit.TDepth*cycleSeconds
		layout.AlgorithmQubits = patches * patchQubits(distance)
		layout.PhysicalQubits = layout.AlgorithmQubits + layout.FactoryQubits
		return layout, nil
	}
	return Layout{}, fmt.Errorf("no surface code of distance up to %d keeps %.3g T gates within an error of %g on %s",
		maxDistance, circuit.TCount, budget, hardware.Name)
}

func (l *Layout) logicalError(hardware Hardware) float64 {
	return float64(l.Patches) * l.Cycles * hardware.logicalError(l.Distance)
}

// supply adds enough factories to make the T states while the circuit runs, and
// reports whether any factory is good enough.
func (l *Layout) supply(states float64, hardware Hardware, budget float64) bool {
	if states == 0 {
		return true
	}
	if states*hardware.TErrorRate <= budget {
		// One more patch takes in a raw state in each cycle.
		l.FactoryQubits, l.Error = patchQubits(l.Distance), states*hardware.TErrorRate
		return true
	}
	if l.Factory = bestFactory(hardware, budget/states, l.Distance); l.Factory == nil {
		return false
	}
	cyclesPerState := float64(l.Factory.syndromeRounds) / float64(l.Distance)
	l.Cycles = max(l.Cycles, math.Ceil(cyclesPerState))
	l.Factories = int64(math.Ceil(states / math.Floor(l.Cycles/cyclesPerState)))
	l.FactoryQubits, l.Error = l.Factories*l.Factory.Qubits, states*l.Factory.Error
	return true
}
