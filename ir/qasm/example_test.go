package qasm_test

import (
	"context"
	"log"
	"os"

	"qcompile/ir/qasm"
)

func Example() {
	ctx := context.Background()
	program, err := qasm.Parse(ctx, "bell.qasm", `
		OPENQASM 2.0;
		include "qelib1.inc";
		qreg pair[2];
		creg result[2];
		h pair[0];
		cx pair[0], pair[1];
		p(0.25*pi) pair[1];
		measure pair -> result;`)
	if err != nil {
		log.Fatal(err)
	}
	if err := qasm.Write(ctx, os.Stdout, program, qasm.Options{Version: 3, KeepNames: true}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// OPENQASM 3.0;
	// include "stdgates.inc";
	// // global_phase: 0.39269908169872414
	// qubit[2] pair;
	// bit[2] result;
	// h pair[0];
	// cx pair[0],pair[1];
	// rz(pi/4) pair[1];
	// result[0] = measure pair[0];
	// result[1] = measure pair[1];
}
