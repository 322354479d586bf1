package qasm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"qcompile/ir"
)

// listing spells out a routine's flat operations.
func listing(r *ir.Routine) string {
	var lines []string
	for op := range ir.Flatten(r) {
		var line string
		switch {
		case op.Kind == ir.OpPhase:
			line = fmt.Sprint("phase ", op.Rotation.Angle)
		case op.Measures():
			line = fmt.Sprint("measure", op.Operands(), op.Bit)
		case op.Kind == ir.OpReset:
			line = "reset" + fmt.Sprint(op.Operands())
		case op.Rotation != nil:
			line = fmt.Sprintf("%v(%v)%v", op.Gate, op.Rotation.Angle, op.Operands())
		default:
			line = fmt.Sprintf("%v%v", op.Gate, op.Operands())
		}
		if op.Guard != nil {
			line = fmt.Sprintf("if %d:%d=%d %s", op.If, int(op.If)+op.Guard.Width, op.Guard.Pattern[0], line)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

const (
	header2 = "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[2]; creg c[2];\n"
	header3 = "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[2] q; bit[2] c;\n"
)

var statementCases = map[string]string{
	header2 + "h q; qreg r[2]; cx q, r; cz q[1], r;":                       "h[0]; h[1]; cx[0 2]; cx[1 3]; cz[1 2]; cz[1 3]",
	header2 + "measure q -> c; barrier q; reset q[1];":                     "measure[0] 0; measure[1] 1; reset[1]",
	header2 + "gate g a, b { barrier a; cx b, a; } g q[0], q[1];":          "cx[1 0]",
	header2 + "gate g(t) a { rz(t/2) a; } g(pi) q[1];":                     "rz(pi/2)[1]",
	header2 + "gate g() a { p(pi/2) a; } if (c == 2) g() q[0];":            "if 0:2=2 rz(pi/2)[0]",
	header2 + "if (c == 4) x q[0]; y q[0];":                                "y[0]",
	header2 + "if (c == 1) measure q[0] -> c[0]; x q[0];":                  "if 0:2=1 measure[0] 0; x[0]",
	header2 + "gate swap a, b { h a; } swap q[0], q[1];":                   "h[0]",
	header2 + "opaque delay(t) a; delay(10.0) q[0];":                       "",
	header2 + "// global_phase: 0.25\n// alpha: the first letter\nx q[0];": "x[0]; phase 0.25",
	header3 + "c = measure q; /* both */ c[0] = measure q[-1];":            "measure[0] 0; measure[1] 1; measure[1] 0",
	header3 + "if (!c[1]) { x q[0]; } else { h q[1]; z q[1]; }":            "if 1:2=0 x[0]; if 1:2=1 h[1]; if 1:2=1 z[1]",
	header3 + "bit m = measure q[0]; if (m == true) x q[0];":               "measure[0] 2; if 2:3=1 x[0]",
	header3 + "for int i in [1:-1:0] { rz(pi/2**i) q[i]; }":                "rz(pi/2)[1]; rz(pi)[0]",
	header3 + "for int _ in [0:-1] x q[0]; for i in {1} y q[i];":           "y[1]",
	header3 + "rz(3/2) q[0]; gphase(π); delay[10dt] q[0];":                 "rz(1)[0]; phase pi",
	"OPENQASM 3.0; cx $2, $0;":                                             "cx[2 0]",
}

func TestStatements(t *testing.T) {
	for text, want := range statementCases {
		if got := listing(parse(t, text)); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestAnglesStayExact(t *testing.T) {
	for text, want := range map[string]string{
		"3*pi/4": "3*pi/4", "0.75*pi": "3*pi/4", "pi*-0.1": "-pi/10", "1/3*pi": "pi/3", "pi/2^40": "pi/1099511627776",
		"pi/2 - pi/3 + 0.5": "pi/6+0.5", "0.7853981633974483": "pi/4", "0.785398163397448": "0.785398163397448",
		"1e-13": "1e-13", "-2^2": "-4", "2^3^2": "512", "2^-1": "0.5", "1/2": "0.5", "sqrt(4)*ln(exp(1))": "2",
		"pi/pi": "1", "8/2/2 - 1 - 2": "-1", "4001*pi": "pi",
	} {
		if got := listing(parse(t, header2+"rz("+text+") q[0];")); got != "rz("+want+")[0]" {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

// doublings defines gates g0 to gn, each of which uses the one before twice.
func doublings(n int, parameter string) string {
	text := "gate g0" + parameter + " a { t a; }"
	for i := range n {
		text += fmt.Sprintf("gate g%d%s a { g%d%[2]s a; g%[3]d%[2]s a; }", i+1, parameter, i)
	}
	return text + "\n"
}

func TestFaultsNameTheirCauseAndPlace(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "1:1: the program declares no qubits",
		"OPENQASM 4.0;":                     `1:10: OpenQASM version "4.0"`,
		header2 + "h q[0]\nx q[1];":         `5:1: expected ";", found "x"`,
		header2 + "  foo q[0];":             `4:3: unknown gate "foo"`,
		header2 + "/*é*/ h r;":              `4:9: unknown register "r"`,
		header2 + "h q[2];":                 "4:5: index 2 is outside q[2]",
		header2 + "h q[0.5];":               "4:5: expected a whole number",
		header2 + "h c;":                    `4:3: "c" holds bits`,
		header2 + "cx q[0];":                "takes 2 qubits, not 1",
		header2 + "cx q, q[1];":             "the same qubit twice",
		header2 + "rz q[0];":                "takes 1 parameter, not 0",
		header2 + "rz(1/0) q[0];":           "not a finite number",
		header2 + "rz(1e999) q[0];":         "out of range",
		header2 + "rz(1e30) q[0];":          "is beyond",
		header2 + "rz(theta) q[0];":         `unknown parameter "theta"`,
		header2 + "qreg q[1];":              "already defined",
		header2 + "qreg r[3]; cx q, r;":     "sizes 2 and 3",
		header2 + "qreg r[99999999999];":    "a register of size",
		header2 + "measure q -> c[0];":      "2 qubits into 1 bit",
		header2 + "gate g a { g a; }":       `unknown gate "g"`,
		header2 + "gate g a { h b; }":       "not a qubit of this gate",
		header2 + "gate g a { h a;":         "the end of the file",
		header2 + "opaque g a; g q[0];":     "is opaque",
		header2 + "include \"other.inc\";":  "cannot include",
		header2 + "// global_phase: pi":     "needs a number",
		header2 + "if (c==1) measure q->c;": "its own condition",
		header3 + "input float[64] t;":      "unbound parameter",
		header3 + "while (c == 1) {}":       `"while" is not supported`,
		header3 + "if (c[0]) if (c[1]) {}":  "an if inside an if",
		header3 + "pow(0.5) @ x q[0];":      "expected a whole number",

		header3 + "for i in [0:1000000000000] {}":           "expands to more than",
		header2 + "rz(" + strings.Repeat("(", 1e4):          "nesting is more than",
		header2 + doublings(60, "(x)") + "g60(1) q[0];":     "5:1: the program expands to more than",
		header2 + doublings(60, "") + "if (c==1) g60 q[0];": "expands to more than",
		header2 + doublings(300, ""):                        "nest more than",
	} {
		_, err := Parse(t.Context(), "test.qasm", text)
		var fault *Error
		if !errors.As(err, &fault) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestGateWithNoParameterIsHeldOnce(t *testing.T) {
	ops := parse(t, header2+doublings(100, "")+"g100 q[0];").Ops()
	if len(ops) != 1 || ops[0].Call.Callee(0).Name() != "g100" {
		t.Errorf("got %d operations, want one call of g100", len(ops))
	}
}

func TestIncludesAreFoundBesideTheFile(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"main.qasm": header2 + `include "mine.inc"; g q[1];`, "mine.inc": "gate g a { h a; }", "loop.qasm": `include "loop.qasm";`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if program, err := ReadFile(t.Context(), filepath.Join(dir, "main.qasm")); err != nil || listing(program.Routine) != "h[1]" {
		t.Errorf("got %v, %v", program, err)
	}
	if _, err := ReadFile(t.Context(), filepath.Join(dir, "loop.qasm")); err == nil || !strings.Contains(err.Error(), "included twice") {
		t.Errorf("a file that includes itself gives %v", err)
	}
}

func TestParseStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Parse(ctx, "test.qasm", "qreg q[100000]; h q;"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for text := range statementCases {
		f.Add(text)
	}
	f.Add(header3 + "gate g a { t a; } negctrl @ pow(-3) @ g q[0], q[1];")
	f.Fuzz(func(t *testing.T, text string) {
		program, err := Parse(t.Context(), "fuzz.qasm", text)
		if err != nil {
			return
		}
		if err := ir.Validate(program.Routine); err != nil {
			t.Fatal(err)
		}
	})
}

func BenchmarkParseMillionGates(b *testing.B) {
	text := "qreg q[100];\n" + strings.Repeat("h q[17];\ncx q[3],q[99];\nt q[42];\nrz(pi/8) q[5];\n", 250_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := Parse(b.Context(), "bench.qasm", text); err != nil {
			b.Fatal(err)
		}
	}
}
