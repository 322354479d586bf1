package surfacecode

import (
	"math"
	"slices"
	"testing"
)

// qdkResults are from Microsoft's estimator: LogicalCounts.estimate in qdk 1.33.1,
// with its default budget of 1e-3.
var qdkResults = []struct {
	hardware             string
	qubits               int
	tCount, measurements float64
	distance             int
	physicalQubits       int64
	seconds              float64
}{
	{"ns-e3", 3, 0, 2, 5, 600, 4e-06},
	{"ns-e3", 1, 1, 0, 7, 2588, 2.8e-05},
	{"ns-e3", 1, 100, 0, 9, 98172, 0.00036},
	{"ns-e3", 30, 700, 180, 13, 113146, 0.004576},
	{"ns-e3", 200, 20000, 5000, 17, 434898, 0.17},
	{"ns-e3", 2600, 1e+06, 300000, 23, 5854068, 11.96},
	{"ns-e3", 1700, 1e+11, 2e+10, 33, 8268084, 1584000.0},
	{"ns-e3", 100, 1e+15, 0, 39, 2423460, 15600000000.0},
	{"ns-e4", 3, 0, 2, 3, 216, 2.4e-06},
	{"ns-e4", 1, 1, 0, 3, 126, 1.2e-06},
	{"ns-e4", 1, 100, 0, 5, 15300, 0.0002},
	{"ns-e4", 30, 700, 180, 7, 15546, 0.002464},
	{"ns-e4", 200, 20000, 5000, 9, 89082, 0.09},
	{"ns-e4", 2600, 1e+06, 300000, 11, 1322892, 5.72},
	{"ns-e4", 1700, 1e+11, 2e+10, 17, 2209404, 816000.0},
	{"ns-e4", 100, 1e+15, 0, 19, 438060, 7600000000.0},
	{"us-e3", 3, 0, 2, 5, 600, 0.006},
	{"us-e3", 1, 1, 0, 5, 350, 0.003},
	{"us-e3", 1, 100, 0, 9, 1134, 0.54},
	{"us-e3", 30, 700, 180, 13, 69586, 6.864},
	{"us-e3", 200, 20000, 5000, 17, 308978, 255.0},
	{"us-e3", 2600, 1e+06, 300000, 23, 5748548, 17940.0},
	{"us-e3", 1700, 1e+11, 2e+10, 33, 7924644, 2376000000.0},
	{"us-e4", 3, 0, 2, 3, 216, 0.0036},
	{"us-e4", 1, 1, 0, 3, 126, 0.0018},
	{"us-e4", 1, 100, 0, 5, 350, 0.3},
	{"us-e4", 30, 700, 180, 7, 15546, 3.696},
	{"us-e4", 200, 20000, 5000, 9, 89082, 135.0},
	{"us-e4", 2600, 1e+06, 300000, 11, 1322892, 8580.0},
	{"us-e4", 1700, 1e+11, 2e+10, 17, 2094244, 1224000000.0},
}

const timeRounding = 1e-12

func TestAgreesWithQDK(t *testing.T) {
	for _, want := range qdkResults {
		hardware := Presets()[slices.IndexFunc(Presets(), func(h Hardware) bool { return h.Name == want.hardware })]
		got, err := Estimate(Circuit{Qubits: want.qubits, TCount: want.tCount, Measurements: want.measurements}, hardware, 1e-3)
		if err != nil {
			t.Fatal(err)
		}
		if got.Distance != want.distance || got.PhysicalQubits != want.physicalQubits || math.Abs(got.Seconds/want.seconds-1) > timeRounding {
			t.Errorf("got distance %d, %d qubits and %g s, want %+v", got.Distance, got.PhysicalQubits, got.Seconds, want)
		}
	}
}

func TestEverySizeKeepsItsBudgetAtTheLeastDistance(t *testing.T) {
	const budget = 1e-3
	for _, hardware := range Presets() {
		for _, gates := range []float64{1e3, 1e10, 1e20, 1e30, 1e70} {
			layout, err := Estimate(Circuit{Qubits: 8e6, TCount: gates, TDepth: gates / 100, Measurements: gates}, hardware, budget)
			if err != nil {
				t.Fatal(err)
			}
			lesser := layout
			lesser.Distance -= 2
			if layout.Error > budget || lesser.logicalError(hardware) <= budget/2 {
				t.Errorf("%g gates on %s: distance %d has the error %g", gates, hardware.Name, layout.Distance, layout.Error)
			}
			if math.Abs(layout.Seconds/layout.DepthSeconds/200-1) > timeRounding {
				t.Errorf("%g gates on %s take %g s, or %g s by depth", gates, hardware.Name, layout.Seconds, layout.DepthSeconds)
			}
			if layout.Factory == nil {
				continue
			}
			if made := float64(layout.Factories) * layout.Seconds / layout.Factory.Seconds; made < gates*(1-timeRounding) {
				t.Errorf("%g gates on %s get only %g T states", gates, hardware.Name, made)
			}
		}
	}
}

func TestRefusesWhatNoCodeProtects(t *testing.T) {
	if _, err := Estimate(Circuit{Qubits: 1, TCount: 1e200}, Presets()[0], 1e-3); err == nil {
		t.Error("got a layout")
	}
}
