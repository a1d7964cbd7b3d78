//go:build unix

package gen_test

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/gen"
)

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func mode(t *testing.T, path string) os.FileMode {
	t.Helper()
	info, err := os.Lstat(path)
	require.NoError(t, err)
	return info.Mode()
}

func TestWriteFileMakesAnOrdinaryFileAndNothingElse(t *testing.T) {
	dir := t.TempDir()
	path, plain := filepath.Join(dir, "a", "b", "out"), filepath.Join(dir, "plain")
	require.NoError(t, gen.WriteFile(path, []byte("new")))
	require.NoError(t, os.WriteFile(plain, nil, 0o666))
	assert.Equal(t, "new", content(t, path))
	assert.Equal(t, mode(t, plain), mode(t, path))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestWriteFileReplacesTheTargetOfALinkInOneStep(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	require.NoError(t, os.WriteFile(target, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(target, link))
	reader, err := os.Open(target)
	require.NoError(t, err)
	defer func() { _ = reader.Close() }()

	require.NoError(t, gen.WriteFile(link, []byte("new")))
	assert.Equal(t, "new", content(t, target))
	assert.Equal(t, os.FileMode(0o600), mode(t, target))
	assert.Equal(t, os.ModeSymlink, mode(t, link).Type())
	seen, err := io.ReadAll(reader)
	require.NoError(t, err)
	assert.Equal(t, "old", string(seen))
}

func TestWriteFileWritesIntoAPipe(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(pipe, 0o600))
	reader, err := os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	defer func() { _ = reader.Close() }()
	require.NoError(t, gen.WriteFile(pipe, []byte("new")))
	seen, err := io.ReadAll(reader)
	require.NoError(t, err)
	assert.Equal(t, "new", string(seen))
	assert.Equal(t, os.ModeNamedPipe, mode(t, pipe).Type())
}

func TestWriteFileNamesThePathAndTheCause(t *testing.T) {
	dir := t.TempDir()
	require.EqualError(t, gen.WriteFile(dir, nil), "cannot write "+dir+": is a directory")
	file := filepath.Join(dir, "file")
	require.NoError(t, gen.WriteFile(file, nil))
	require.EqualError(t, gen.WriteFile(file+"/x", nil), "cannot write "+file+"/x: not a directory")
}
