// Package arena holds the large arrays of a search and keeps them within a memory budget.
package arena

import (
	"errors"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/pbnjay/memory"
)

// ErrFull says that an array cannot grow within its budget.
var ErrFull = errors.New("out of memory")

// held is what the budgets of this process have spent between them.
var held atomic.Int64

// machineLimit leaves part of the machine's or container's memory to the Go heap and to other programs.
var machineLimit = sync.OnceValue(func() int64 {
	const unknown = 2 << 30
	total := memory.TotalMemory()
	if total == 0 {
		total = unknown
	}
	if limit, err := memlimit.FromCgroup(); err == nil && limit > 0 {
		total = min(total, limit)
	}
	return int64(total / 100 * usablePercent)
})

// Budget is the memory of one search. It is not safe for concurrent use.
type Budget struct {
	limit, spent int64
}

// NewBudget allows limit bytes. Whatever the limit, and if it is zero, all
// budgets together stay within what the machine allows.
func NewBudget(limit int64) *Budget {
	if limit <= 0 || limit > machineLimit() {
		limit = machineLimit()
	}
	return &Budget{limit: limit}
}

// Limit is the most that b allows.
func (b *Budget) Limit() int64 { return b.limit }

// Spend takes bytes from the budget, or returns them if negative.
func (b *Budget) Spend(bytes int64) error {
	if all := held.Add(bytes); bytes > 0 && (b.spent+bytes > b.limit || all > machineLimit()) {
		held.Add(-bytes)
		return ErrFull
	}
	b.spent += bytes
	return nil
}

// Refund returns bytes that were spent.
func (b *Budget) Refund(bytes int64) { _ = b.Spend(-bytes) }

// Array is a flat array that only grows. A large one lies outside the Go heap
// where the system allows, so it must be freed.
type Array[T uint8 | uint32 | uint64] struct {
	// All is invalid after Grow and Free.
	All    []T
	mapped []byte
}

// Arrays smaller than this lie on the Go heap.
const hugePage = 2 << 20

// Grow makes All at least n long. New elements are zero.
func (a *Array[T]) Grow(b *Budget, n int) error {
	if n <= len(a.All) {
		return nil
	}
	size := int(unsafe.Sizeof(a.All[0]))
	old := len(a.All) * size
	bytes := max(n*size, 2*old)
	if bytes >= hugePage {
		bytes = (max(n*size, old+old/8/size*size) + hugePage - 1) &^ (hugePage - 1)
	}
	if err := b.Spend(int64(bytes - old)); err != nil {
		return err
	}
	if !canMap || bytes < hugePage {
		a.All = append(make([]T, 0, bytes/size), a.All...)[:bytes/size]
		return nil
	}
	mapped, err := remap(a.mapped, bytes)
	if err != nil {
		b.Refund(int64(bytes - old))
		return ErrFull
	}
	all := unsafe.Slice((*T)(unsafe.Pointer(&mapped[0])), bytes/size)
	if a.mapped == nil {
		copy(all, a.All)
	}
	a.All, a.mapped = all, mapped
	return nil
}

// Free returns the array's memory and leaves it empty.
func (a *Array[T]) Free(b *Budget) {
	b.Refund(int64(len(a.All)) * int64(unsafe.Sizeof(a.All[0])))
	if a.mapped != nil {
		unmap(a.mapped)
	}
	*a = Array[T]{}
}
