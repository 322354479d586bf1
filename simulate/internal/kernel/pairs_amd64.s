//go:build !purego

#include "textflag.h"

// Registers: DI is the amplitudes, AX the offset of a vector, BX the free bits
// and SI the stride, all in bytes, and CX the coefficients. Vectors 8 to 15
// hold the coefficients.

#define START \
	SHLQ $4, BX; \
	SHLQ $4, SI; \
	XORQ AX, AX

// NEXT counts upward in the free bits, and sets the zero flag when done.
#define NEXT \
	SUBQ BX, AX; \
	ANDQ BX, AX

#define LOAD_ROW(offset, re0, im0, re1, im1) \
	VMOVUPD (offset+0)(CX), re0; \
	VMOVUPD (offset+64)(CX), im0; \
	VMOVUPD (offset+128)(CX), re1; \
	VMOVUPD (offset+192)(CX), im1

// COMBINE sets out to c0·a + c1·b. as and bs are a and b with their real and
// imaginary parts exchanged.
#define COMBINE(a, as, b, bs, re0, im0, re1, im1, out) \
	VMULPD      a, re0, out; \
	VFMADD231PD as, im0, out; \
	VFMADD231PD b, re1, out; \
	VFMADD231PD bs, im1, out

// func acrossAVX2(amplitudes *complex128, free, stride int, c *Coefficients)
TEXT ·acrossAVX2(SB), NOSPLIT, $0-32
	MOVQ amplitudes+0(FP), DI
	MOVQ free+8(FP), BX
	MOVQ stride+16(FP), SI
	MOVQ c+24(FP), CX
	START
	ADDQ DI, SI
	LOAD_ROW(0, Y8, Y9, Y10, Y11)
	LOAD_ROW(256, Y12, Y13, Y14, Y15)

loop:
	VMOVUPD   (DI)(AX*1), Y0
	VMOVUPD   (SI)(AX*1), Y2
	VPERMILPD $5, Y0, Y1
	VPERMILPD $5, Y2, Y3
	COMBINE(Y0, Y1, Y2, Y3, Y8, Y9, Y10, Y11, Y4)
	COMBINE(Y0, Y1, Y2, Y3, Y12, Y13, Y14, Y15, Y5)
	VMOVUPD   Y4, (DI)(AX*1)
	VMOVUPD   Y5, (SI)(AX*1)
	NEXT
	JNZ       loop
	VZEROUPPER
	RET

// func withinAVX2(amplitudes *complex128, free, stride int, c *Coefficients)
TEXT ·withinAVX2(SB), NOSPLIT, $0-32
	MOVQ amplitudes+0(FP), DI
	MOVQ free+8(FP), BX
	MOVQ c+24(FP), CX
	START
	LOAD_ROW(0, Y8, Y9, Y10, Y11)

loop:
	VMOVUPD   (DI)(AX*1), Y0
	VPERMPD   $0x4e, Y0, Y2
	VPERMILPD $5, Y0, Y1
	VPERMILPD $5, Y2, Y3
	COMBINE(Y0, Y1, Y2, Y3, Y8, Y9, Y10, Y11, Y4)
	VMOVUPD   Y4, (DI)(AX*1)
	NEXT
	JNZ       loop
	VZEROUPPER
	RET

// func acrossAVX512(amplitudes *complex128, free, stride int, c *Coefficients)
TEXT ·acrossAVX512(SB), NOSPLIT, $0-32
	MOVQ amplitudes+0(FP), DI
	MOVQ free+8(FP), BX
	MOVQ stride+16(FP), SI
	MOVQ c+24(FP), CX
	START
	ADDQ DI, SI
	LOAD_ROW(0, Z8, Z9, Z10, Z11)
	LOAD_ROW(256, Z12, Z13, Z14, Z15)

loop:
	VMOVUPD   (DI)(AX*1), Z0
	VMOVUPD   (SI)(AX*1), Z2
	VPERMILPD $0x55, Z0, Z1
	VPERMILPD $0x55, Z2, Z3
	COMBINE(Z0, Z1, Z2, Z3, Z8, Z9, Z10, Z11, Z4)
	COMBINE(Z0, Z1, Z2, Z3, Z12, Z13, Z14, Z15, Z5)
	VMOVUPD   Z4, (DI)(AX*1)
	VMOVUPD   Z5, (SI)(AX*1)
	NEXT
	JNZ       loop
	VZEROUPPER
	RET

// WITHIN_512 is one turn of a loop. order lists each lane's partner, two bits each.
#define WITHIN_512(order) \
	VMOVUPD    (DI)(AX*1), Z0; \
	VSHUFF64X2 $order, Z0, Z0, Z2; \
	VPERMILPD  $0x55, Z0, Z1; \
	VPERMILPD  $0x55, Z2, Z3; \
	COMBINE(Z0, Z1, Z2, Z3, Z8, Z9, Z10, Z11, Z4); \
	VMOVUPD    Z4, (DI)(AX*1); \
	NEXT

// func withinAVX512(amplitudes *complex128, free, stride int, c *Coefficients)
TEXT ·withinAVX512(SB), NOSPLIT, $0-32
	MOVQ amplitudes+0(FP), DI
	MOVQ free+8(FP), BX
	MOVQ stride+16(FP), SI
	MOVQ c+24(FP), CX
	START
	LOAD_ROW(0, Z8, Z9, Z10, Z11)
	CMPQ SI, $16
	JNE  far

near:
	WITHIN_512(0xb1)
	JNZ near
	VZEROUPPER
	RET

far:
	WITHIN_512(0x4e)
	JNZ far
	VZEROUPPER
	RET
