//go:build !race

package arena

import "golang.org/x/sys/unix"

const (
	canMap        = true
	usablePercent = 70
)

// remap grows a mapping without copying it, or makes one.
func remap(old []byte, bytes int) ([]byte, error) {
	if old != nil {
		return unix.Mremap(old, bytes, unix.MREMAP_MAYMOVE)
	}
	mapped, err := unix.Mmap(-1, 0, bytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		_ = unix.Madvise(mapped, unix.MADV_HUGEPAGE) // only a hint
	}
	return mapped, err
}

func unmap(mapped []byte) { _ = unix.Munmap(mapped) }
