//go:build !purego

#include "textflag.h"

// Registers: DI is to, SI from, R8 the matrix, R9 the rows, R10 and R11 the
// start and end of the columns, R12 the next base and R13 the bases left.
// For one base, DX and BX are to and from moved by it, CX is the column of the
// matrix and R14 its place in the list. Each pair of rows has two sums, for the
// real and the imaginary parts of the inputs, which are in Y8 and Y9.

#define BEGIN_BASE \
	MOVL (R12), AX; \
	SHLQ $4, AX; \
	LEAQ (DI)(AX*1), DX; \
	LEAQ (SI)(AX*1), BX; \
	MOVQ R8, CX; \
	MOVQ R10, R14

#define END_BASE \
	ADDQ $4, R12; \
	DECQ R13

#define BEGIN_COLUMN \
	MOVL         (R14), AX; \
	SHLQ         $4, AX; \
	VBROADCASTSD (BX)(AX*1), Y8; \
	VBROADCASTSD 8(BX)(AX*1), Y9

#define END_COLUMN(rows) \
	ADDQ $(16*rows), CX; \
	ADDQ $4, R14; \
	CMPQ R14, R11

#define CLEAR(re, im) \
	VXORPD re, re, re; \
	VXORPD im, im, im

#define ACCUMULATE(pair, re, im) \
	VMOVUPD     (32*pair)(CX), Y10; \
	VFMADD231PD Y10, Y8, re; \
	VFMADD231PD Y10, Y9, im

#define STORE(pair, re, im) \
	VPERMILPD    $5, im, im; \
	VADDSUBPD    im, re, Y10; \
	MOVL         (8*pair)(R9), AX; \
	SHLQ         $4, AX; \
	VMOVUPD      X10, (DX)(AX*1); \
	MOVL         (8*pair+4)(R9), AX; \
	SHLQ         $4, AX; \
	VEXTRACTF128 $1, Y10, (DX)(AX*1)

// func tileAVX2(to, from, matrix *complex128, rows, columns, bases []int32)
TEXT ·tileAVX2(SB), NOSPLIT, $0-96
	MOVQ to+0(FP), DI
	MOVQ from+8(FP), SI
	MOVQ matrix+16(FP), R8
	MOVQ rows_base+24(FP), R9
	MOVQ columns_base+48(FP), R10
	MOVQ columns_len+56(FP), R11
	LEAQ (R10)(R11*4), R11
	MOVQ bases_base+72(FP), R12
	MOVQ bases_len+80(FP), R13
	MOVQ rows_len+32(FP), AX
	CMPQ AX, $4
	JEQ  base4
	JGT  base8

base2:
	BEGIN_BASE
	CLEAR(Y0, Y1)

column2:
	BEGIN_COLUMN
	ACCUMULATE(0, Y0, Y1)
	END_COLUMN(2)
	JNE column2
	STORE(0, Y0, Y1)
	END_BASE
	JNZ base2
	VZEROUPPER
	RET

base4:
	BEGIN_BASE
	CLEAR(Y0, Y1)
	CLEAR(Y2, Y3)

column4:
	BEGIN_COLUMN
	ACCUMULATE(0, Y0, Y1)
	ACCUMULATE(1, Y2, Y3)
	END_COLUMN(4)
	JNE column4
	STORE(0, Y0, Y1)
	STORE(1, Y2, Y3)
	END_BASE
	JNZ base4
	VZEROUPPER
	RET

base8:
	BEGIN_BASE
	CLEAR(Y0, Y1)
	CLEAR(Y2, Y3)
	CLEAR(Y4, Y5)
	CLEAR(Y6, Y7)

column8:
	BEGIN_COLUMN
	ACCUMULATE(0, Y0, Y1)
	ACCUMULATE(1, Y2, Y3)
	ACCUMULATE(2, Y4, Y5)
	ACCUMULATE(3, Y6, Y7)
	END_COLUMN(8)
	JNE column8
	STORE(0, Y0, Y1)
	STORE(1, Y2, Y3)
	STORE(2, Y4, Y5)
	STORE(3, Y6, Y7)
	END_BASE
	JNZ base8
	VZEROUPPER
	RET
