package qasm

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"
)

func cis(x float64) complex128 { return cmplx.Rect(1, x) }

// general is e^(iγ) times the general one-qubit gate, as Qiskit documents it.
func general(theta, phi, lambda, gamma float64) matrix {
	cos, sin := complex(math.Cos(theta/2), 0)*cis(gamma), complex(math.Sin(theta/2), 0)*cis(gamma)
	return matrix{{cos, cis(phi) * sin}, {-cis(lambda) * sin, cis(phi+lambda) * cos}}
}

// controlled applies m to the last qubits where the first n hold pattern.
func controlled(m matrix, n, pattern int) matrix {
	out := identity(len(m) << n)
	for j := range m {
		for i := range m {
			out[j<<n|pattern][i<<n|pattern] = m[j][i]
		}
	}
	return out
}

func TestGatesHaveQiskitsMatrices(t *testing.T) {
	const a, b, c, d = 0.3, -1.1, 2.5, 0.7
	x, y, z := matrix{{0, 1}, {1, 0}}, matrix{{0, 1i}, {-1i, 0}}, matrix{{1, 0}, {0, -1}}
	sx := matrix{{0.5 + 0.5i, 0.5 - 0.5i}, {0.5 - 0.5i, 0.5 + 0.5i}}
	rx, ry, rz := general(a, -math.Pi/2, math.Pi/2, 0), general(a, 0, 0, 0), general(0, 0, a, -a/2)
	phase, u := general(0, 0, a, 0), general(a, b, c, 0)
	cos, sin := rx[0][0], rx[0][1]
	relative3, relative4 := controlled(y, 2, 3), controlled(matrix{{0, -1}, {1, 0}}, 3, 7)
	relative3[5][5], relative4[3][3], relative4[11][11] = -1, 1i, -1i
	for gate, want := range map[string]matrix{
		"id": identity(2), "u0(1)": identity(2), "sx": sx, "sxdg": general(-math.Pi/2, -math.Pi/2, math.Pi/2, -math.Pi/4),
		"p(.3)": phase, "u1(.3)": phase, "rx(.3)": rx, "ry(.3)": ry, "rz(.3)": rz,
		"u2(-1.1, 2.5)": general(math.Pi/2, b, c, 0), "u3(.3, -1.1, 2.5)": u, "U(.3, -1.1, 2.5)": u,
		"CX": controlled(x, 1, 1), "cy": controlled(y, 1, 1), "csx": controlled(sx, 1, 1),
		"crx(.3)": controlled(rx, 1, 1), "cry(.3)": controlled(ry, 1, 1), "crz(.3)": controlled(rz, 1, 1),
		"crz(2*pi)": controlled(matrix{{-1, 0}, {0, -1}}, 1, 1), "cu1(.3)": controlled(phase, 1, 1),
		"cu3(.3, -1.1, 2.5)": controlled(u, 1, 1), "cu(.3, -1.1, 2.5, .7)": controlled(general(a, b, c, d), 1, 1),
		"rxx(.3)": {{cos, 0, 0, sin}, {0, cos, sin, 0}, {0, sin, cos, 0}, {sin, 0, 0, cos}},
		"rzz(.3)": {{cis(-a / 2)}, {0, cis(a / 2)}, {0, 0, cis(a / 2)}, {0, 0, 0, cis(-a / 2)}},
		"rccx":    relative3, "rc3x": relative4,
		"c3x": controlled(x, 3, 7), "c3sqrtx": controlled(sx, 3, 7), "c4x": controlled(x, 4, 15),

		"ctrl(2) @ z": controlled(z, 2, 3), "ctrl @ gphase(.3)": phase, "pow(-2) @ inv @ sx": x, "pow(0) @ h": identity(2),
		"negctrl @ ctrl @ U(.3, -1.1, 2.5)": controlled(u, 2, 2), "ctrl @ negctrl @ inv @ rz(-.3)": controlled(rz, 2, 1),
	} {
		var operands []string
		for 1<<len(operands) < len(want) {
			operands = append(operands, fmt.Sprintf("q[%d]", len(operands)))
		}
		text := fmt.Sprintf("OPENQASM 3; qubit[%d] q; %s %s;", len(operands), gate, strings.Join(operands, ","))
		checkOperator(t, gate, operator(parse(t, text)), want)
	}
}
