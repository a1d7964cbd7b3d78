//go:build !purego

#include "textflag.h"

// func prefetch(words []uint64, indexes []int)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVQ words_base+0(FP), AX
	MOVQ indexes_base+24(FP), BX
	MOVQ indexes_len+32(FP), CX
	JMP  test

next:
	MOVQ       (BX), DX
	PREFETCHT0 (AX)(DX*8)
	ADDQ       $8, BX

test:
	DECQ CX
	JGE  next
	RET
