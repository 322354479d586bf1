package surfacecode

import "math"

// Hardware describes physical qubits.
type Hardware struct {
	Name           string  `json:"name"`
	GateSeconds    float64 `json:"gate_seconds"`
	MeasureSeconds float64 `json:"measurement_seconds"`
	// ErrorRate is that of Clifford gates and measurements.
	ErrorRate  float64 `json:"error_rate"`
	TErrorRate float64 `json:"t_error_rate"`
}

// Presets returns the paper's gate-based qubits, the default first.
func Presets() []Hardware {
	return []Hardware{
		{"ns-e3", 50e-9, 100e-9, 1e-3, 1e-3},
		{"ns-e4", 50e-9, 100e-9, 1e-4, 1e-4},
		{"us-e3", 100e-6, 100e-6, 1e-3, 1e-6},
		{"us-e4", 100e-6, 100e-6, 1e-4, 1e-6},
	}
}

// The fit of the surface code's logical error rate.
const crossingPrefactor, threshold = 0.03, 0.01

// logicalError is the chance that one patch fails in one logical cycle.
func (h Hardware) logicalError(distance int) float64 {
	return crossingPrefactor * math.Pow(h.ErrorRate/threshold, float64(distance+1)/2)
}

// roundSeconds is the time of one round of syndrome extraction. A logical cycle
// has as many rounds as the code's distance.
func (h Hardware) roundSeconds() float64 { return 4*h.GateSeconds + 2*h.MeasureSeconds }

func patchQubits(distance int) int64 { return 2 * int64(distance) * int64(distance) }
