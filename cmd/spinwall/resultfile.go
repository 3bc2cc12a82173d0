package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// checkResultFile finds out, before the work is done, that a flag's file can be
// written and is none of the files to keep. Nothing and "-" always pass.
func checkResultFile(flag, path string, keep ...string) error {
	if path == "" || path == "-" {
		return nil
	}
	target, statErr := os.Stat(path)
	for _, other := range keep {
		kept, err := os.Stat(other)
		if filepath.Clean(other) == filepath.Clean(path) || err == nil && statErr == nil && os.SameFile(target, kept) {
			return usagef("%s %s would overwrite %s", flag, path, other)
		}
	}
	switch {
	case statErr == nil && target.IsDir():
		return fmt.Errorf("%s: %s is a folder", flag, path)
	case statErr == nil && !target.Mode().IsRegular():
		return nil
	}
	draft, err := createDraft(path)
	if err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

func createDraft(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".spinwall-%x.tmp", rand.Uint64()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if cause := new(fs.PathError); errors.As(err, &cause) {
		err = fmt.Errorf("cannot write %s: %w", path, cause.Err)
	}
	return draft, err
}

// writeResultFile replaces a file only once its new content is complete. "-" is
// standard output, and links, pipes and devices are written through.
func writeResultFile(c console, path string, write func(io.Writer) error) error {
	if path == "-" {
		return write(c.stdout)
	}
	info, err := os.Lstat(path)
	inPlace := err == nil && !info.Mode().IsRegular()
	var file *os.File
	if inPlace {
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	} else {
		file, err = createDraft(path)
	}
	if err != nil {
		return err
	}
	err = write(file)
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if !inPlace && err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err == nil {
		return nil
	}
	if !inPlace {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return fmt.Errorf("writing %s: %w", path, err)
}

// reportStream returns where the report goes: to standard error if one of the
// result files takes standard output.
func reportStream(c console, resultFile string) io.Writer {
	if resultFile == "-" {
		return c.stderr
	}
	return c.stdout
}
