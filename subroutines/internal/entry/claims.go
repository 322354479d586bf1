package entry

import (
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// maxClaimedQubits is the widest matrix whose columns a contract can number.
const maxClaimedQubits = 62

// Exactly returns a routine under the claim that it takes each basis state of
// its ports, borrowed ones and the gradient aside, to one basis state. The
// claim for a routine too wide to number its states is empty.
func Exactly(r *ir.Routine, image func(j uint64) spec.Amplitude) spec.Circuit {
	var contract spec.Contract
	qubits := 0
	for _, port := range r.Ports() {
		if port.Role != ir.Borrowed && port.Role != ir.Catalyst {
			contract.Ports, qubits = append(contract.Ports, port.Name), qubits+port.Qubits.Len
		}
	}
	if qubits <= maxClaimedQubits {
		contract.Inputs = 1 << qubits
		contract.Column = func(j int) []spec.Amplitude { return []spec.Amplitude{image(uint64(j))} }
	}
	return spec.Circuit{Routine: r, Contract: contract}
}

// Permutation is Exactly for a routine that changes no phase.
func Permutation(r *ir.Routine, image func(j uint64) uint64) spec.Circuit {
	return Exactly(r, func(j uint64) spec.Amplitude { return spec.Amplitude{Index: image(j), Value: 1} })
}

// checkEps is the error at which generators are checked: small enough that a
// wrong gate shows, and large enough that rotations are short.
const checkEps = 1e-4

// Checks returns a request in one style for each size.
func Checks(style string, minimize spec.Objective, sizes ...int) []spec.Request {
	requests := make([]spec.Request, len(sizes))
	for i, size := range sizes {
		requests[i] = spec.Request{Options: spec.Options{Eps: checkEps, Minimize: minimize}, Style: style, Size: size, Seed: uint64(size)}
	}
	return requests
}

// CheckStyles returns a request for each style and size.
func CheckStyles(styles []string, sizes ...int) []spec.Request {
	var requests []spec.Request
	for _, style := range styles {
		requests = append(requests, Checks(style, spec.TCount, sizes...)...)
	}
	return requests
}
